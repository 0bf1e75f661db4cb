from types import SimpleNamespace

import pytest

from editions.layers.keeping import create_layer
from editions.layers.revising import write as write_to
from editions.layers.stacks import current_layer
from tests.support.layers import correct, propose, select
from tests.support.library import edition, load_and_align
from tests.support.people import client_of

PAGES = {
    "1a": ["道可道，", "非常道。", "名可名，", "非常名。"],
    "1b": ["無名天地之始，", "有名萬物之母。"],
    "2a": ["唯孤寡不𥞤，", "而王公以為稱。"],
}
ONE = "".join(f"<pb:W_A_001-{n}>¶\n" + "¶\n".join([*lines, ""]) for n, lines in PAGES.items())
TWO = "道可道也，非恆道也。名可名也，非恆名也。無名萬物之始也，有名萬物之母也。"
TWO += "唯孤寡不穀，而王公以為稱。"


@pytest.fixture
def scene(db, write):
    """An approved correction, and a proposal and a private layer of `owner`."""
    work = load_and_align(write("one.txt", ONE), write("two.txt", TWO), work_id="W")
    one = edition(work, "one")
    clients = {role: client_of(role, work) for role in ("visitor", "other", "owner", "editor")}
    owner = clients["owner"].user
    revision = correct(one, "可道", "可道也")
    proposal = propose(one, "天地", "萬物", owner, reason="A draft reason")
    layer = create_layer(one, "Private thoughts", user=owner)
    write_to(layer, select(one, "王公", owner).marked("note", {"text": "A secret"}), user=owner)
    return SimpleNamespace(
        work=work,
        one=one,
        current=current_layer(one),
        revision=revision,
        proposal=proposal,
        layer=layer,
        clients=clients,
        **clients,
    )
