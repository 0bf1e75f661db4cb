"""A few annotations and a waiting proposal, so that the demo's pages are not empty."""

from django.db import transaction

from editions.layers.drafting import Selection
from editions.layers.models import Proposal, Revision
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.stacks import current_stack
from editions.library.lookup import find_edition, find_words
from editions.library.models import Work
from editions.text.slots import Spot
from krxsite.accounts.models import User
from krxsite.accounts.names import DEMO_CONTRIBUTOR, DEMO_EDITOR

_REASON = "A model-written example."
_NOTES = {
    ("heshang", "常道"): "The silk texts have 恆, later avoided as the name of Emperor Wen.",
    ("wangbi", "其徼"): "Wang Bi takes 徼 as the end to which things return.",
}


@transaction.atomic
def annotate_demo(work: Work) -> None:
    """Only while nobody has done anything in it, and it is not open."""
    done = Revision.objects.filter(text__work=work).exclude(author_name="")
    if work.open_editing or done.exists():
        return
    contributor, editor = (User.objects.get(username=n) for n in (DEMO_CONTRIBUTOR, DEMO_EDITOR))

    def select(key: str, words: str) -> Selection:
        stack = current_stack(find_edition(work, key))
        span = find_words(stack.text, words, 0)
        assert span, f"the sample lacks {words}"
        return Selection(stack, Spot(span.start), Spot(span.end), contributor)

    for place, note in _NOTES.items():
        draft = select(*place).marked("note", {"text": f"{note} (Model-written.)"})
        proposal = contribute(draft, user=contributor, reason=_REASON)
        assert isinstance(proposal, Proposal)
        approve(proposal, user=editor)
    reason = f"The silk texts have 萬物, and so has Wang Bi's own comment. {_REASON}"
    contribute(select("wangbi", "天地").reworded("萬物"), user=contributor, reason=reason)
