"""The REST resource for borrowing another edition's punctuation."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from alignment.nexus.borrowing import LONGEST_LOAN, borrow_punctuation
from editions.layers.api.drafts import require_version
from editions.layers.api.errors import ClashSerializer
from editions.layers.api.forms import Form, Number, Prose
from editions.layers.api.records import (
    LayerSerializer,
    OutcomeSerializer,
    present_layers,
    present_outcome,
)
from editions.layers.api.resource import Resource
from editions.library.lookup import find_edition
from editions.text.span import Span


class LoanSerializer(Form):
    lender = serializers.CharField(max_length=300, help_text="Another edition of the work.")
    start = Number(default=0, help_text="The first token's tp.")
    count = Number(
        min_value=1, required=False, help_text=f"Up to {LONGEST_LOAN:,} tokens. By default, all."
    )
    version = Number(required=False, help_text="Refuse with 409 unless the text is still this.")
    propose = serializers.BooleanField(default=True, help_text="Submit the new layer at once.")
    reason = Prose()


class BorrowedSerializer(OutcomeSerializer):
    layer = LayerSerializer()


class BorrowPunctuation(Resource):
    """Puts the stops that another edition has at the same places into a new private layer."""

    @extend_schema(
        request=LoanSerializer, responses={201: BorrowedSerializer, 409: ClashSerializer}
    )
    def post(self, request: Request, **_: str) -> Response:
        edition, given = self.find_edition(), self.body(LoanSerializer)
        require_version(edition, given.get("version", edition.text.version))
        layer, outcome = borrow_punctuation(
            edition,
            find_edition(edition.work, given["lender"]),
            Span(given["start"], given["start"] + given.get("count", edition.text.length)),
            user=request.user,
            reason=given["reason"],
            propose=given["propose"],
        )
        (data,) = present_layers(request, [layer])
        content = {"layer": data} | present_outcome(request, outcome)
        return Response(content, status=201, headers={"Location": data["url"]})
