"""Two mock pages for one of the demo's editions, with an illustration."""

from pathlib import Path

from editions.facsimiles.adding import add_pages, open_facsimile
from editions.facsimiles.illustrating import illustrate
from editions.facsimiles.models import Facsimile, Illustration
from editions.facsimiles.transcribing import bind
from editions.formats.facsimiles.records import Credits
from editions.formats.facsimiles.sources import items_at, pages_in
from editions.formats.problems import Warnings
from editions.layers.models import Proposal
from editions.layers.reviewing import approve
from editions.library.models import Work
from krxsite.accounts.models import User
from krxsite.accounts.names import DEMO_CONTRIBUTOR, DEMO_EDITOR

_EDITION, _WHEEL = "fuyi", [63, 380, 324, 324]
_CREDITS = Credits(attribution="A model-made mock-up set in Noto Serif CJK, and no real print.")


def add_demo_pages(work: Work) -> None:
    if Facsimile.objects.filter(work=work, edition_key=_EDITION).exists():
        return
    facsimile = open_facsimile(work.key, _EDITION, user=None)
    add_pages(facsimile, [_CREDITS, *pages_in(items_at(Path(__file__).with_name("sample")))])
    bind(facsimile, Warnings())
    contributor, editor = (User.objects.get(username=n) for n in (DEMO_CONTRIBUTOR, DEMO_EDITOR))
    page, reason = facsimile.pages.get(number=2), "A model-written example."
    if not Illustration.objects.filter(page_key=page.key).exists():
        made = illustrate(page, _WHEEL, "三十輻共一轂圖", user=contributor, reason=reason)
        if isinstance(made, Proposal):
            approve(made, user=editor)
