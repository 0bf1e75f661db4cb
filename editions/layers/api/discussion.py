"""The REST resources for remarks on proposals, and for being told of them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.api.forms import Form, Number
from editions.layers.api.resource import Resource
from editions.layers.discussion import comment, mark_read
from editions.layers.models import Notification, Remark


class RemarkSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    proposal = serializers.IntegerField(source="proposal_id")
    author = serializers.CharField(source="author.get_username")
    event = serializers.ChoiceField(Remark.Event.choices)
    text = serializers.CharField()
    created_at = serializers.DateTimeField()


class NewRemarkSerializer(Form):
    text = serializers.CharField()


class NotificationSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    read = serializers.BooleanField()
    summary = serializers.CharField(source="remark.proposal.summary", help_text="The proposal's.")
    remark = RemarkSerializer()


class NotificationQuery(serializers.Serializer[Any]):
    read = serializers.BooleanField(required=False, help_text="By default, both.")


class MarkReadSerializer(Form):
    proposal = Number(required=False, help_text="Only those about this one. By default, all.")


class Remarks(Resource):
    """The comments on a proposal and the steps of its review, the oldest first."""

    @extend_schema(responses=RemarkSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        remarks = self.find_proposal(pk).remarks.select_related("author")
        return Response(self.page(remarks, lambda some: RemarkSerializer(some, many=True).data))

    @extend_schema(request=NewRemarkSerializer, responses={201: RemarkSerializer})
    def post(self, request: Request, pk: int) -> Response:
        proposal, given = self.find_proposal(pk), self.body(NewRemarkSerializer)
        remark = comment(proposal, given["text"], user=request.user)
        return Response(RemarkSerializer(remark).data, status=201)


class Notifications(Resource):
    """What others have said and done about proposals in which you have a part, the latest first."""

    permission_classes = [IsAuthenticated]

    @extend_schema(parameters=[NotificationQuery], responses=NotificationSerializer(many=True))
    def get(self, request: Request) -> Response:
        found = Notification.objects.of(request.user).filter(**self.query(NotificationQuery))
        return Response(self.page(found, lambda some: NotificationSerializer(some, many=True).data))


class MarkRead(Resource):
    """Marks your notifications as read."""

    @extend_schema(request=MarkReadSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        pk = self.body(MarkReadSerializer).get("proposal")
        mark_read(request.user, None if pk is None else self.find_proposal(pk))
        return Response(status=204)
