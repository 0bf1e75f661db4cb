"""Turns the refusals of the layers' functions into answers."""

from typing import Any

from rest_framework import serializers
from rest_framework.response import Response

from editions.layers.api.presenting import (
    MOST_LISTED,
    MergeSerializer,
    OperationSerializer,
)
from editions.layers.api.serializers import ConflictSerializer, present_conflicts
from editions.layers.appending import Superseded
from editions.layers.keeping import Unsettled
from editions.layers.reviewing import Outdated
from editions.layers.revising import BuiltOn
from editions.layers.translating import Overtaken
from editions.text.layers.problems import Conflicts, Invalid

_CODES: dict[type[Invalid], str] = {
    Conflicts: "conflicts",
    BuiltOn: "built-on",
    Unsettled: "unsettled",
    Outdated: "outdated",
    Superseded: "superseded",
}


class ClashSerializer(serializers.Serializer[Any]):
    """The request is sound, but does not fit what is stored by now. Nothing has changed."""

    detail = serializers.CharField()
    code = serializers.ChoiceField(list(_CODES.values()))
    sent = serializers.JSONField(help_text="The request's body, so that nothing typed is lost.")
    conflicts = ConflictSerializer(many=True, required=False)
    dependants = OperationSerializer(many=True, required=False, help_text="With built-on.")
    now = serializers.CharField(required=False, help_text="How a phrase is translated by now.")
    merge = MergeSerializer(required=False, help_text="With unsettled.")


def refusal(error: Invalid, sent: object) -> Response:
    code = next((code for kind, code in _CODES.items() if isinstance(error, kind)), None)
    if code is None:
        return Response({"detail": str(error)}, status=400)
    clash = {"detail": str(error), "code": code, "sent": sent}
    if isinstance(error, Overtaken):
        clash["now"] = error.now
    elif isinstance(error, Conflicts):
        clash["conflicts"] = present_conflicts(error.conflicts)
    elif isinstance(error, BuiltOn):
        clash["dependants"] = error.dependants[:MOST_LISTED]
    elif isinstance(error, Unsettled):
        clash["merge"] = error.merge
    return Response(ClashSerializer(clash).data, status=409)
