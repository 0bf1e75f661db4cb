"""Names some tokens of the text that a user saw, by the first and the last."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from editions.layers.api.forms import Form, Number, Prose
from editions.layers.appending import Superseded
from editions.layers.drafting import Selection
from editions.layers.stacks import parse_choice, stack_of
from editions.library.models import Edition, User
from editions.text.slots import Spot

_SPOT = r"^[0-9]{1,9}(\.[0-9]{1,9})?$"


class PlaceSerializer(Form):
    first = serializers.RegexField(_SPOT, help_text="A token's tp or, with its rank, as in 12.1.")
    last = serializers.RegexField(_SPOT, required=False, help_text="By default, the first.")
    layers = Prose(help_text="The text that you read, as a passage gives it. By default, as it is.")
    version = Number(required=False, help_text="Refuse unless the base text is still this one.")


def selection_in(given: Mapping[str, Any], edition: Edition, user: User) -> Selection:
    stack = stack_of(edition, user, parse_choice(given["layers"]))
    if given.get("version", stack.text.version) != stack.text.version:
        raise Superseded(f"{edition} was loaded from a changed source. Select its text anew.")
    first, last = (Spot.parse(given.get(name, given["first"])) for name in ("first", "last"))
    return Selection(stack, first, Spot(last.tp, last.rank + 1), user)
