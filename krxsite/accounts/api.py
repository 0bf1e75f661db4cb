"""The REST resources for one's own account."""

from typing import Any

from django.core import exceptions
from django.db.models import QuerySet
from django.urls import path
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from krxsite.accounts.authentication import signed_in
from krxsite.accounts.models import Token
from krxsite.accounts.tokens import make_token


class ApiTokenSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=100, help_text="What uses it.")
    created_at = serializers.DateTimeField(read_only=True)
    used_at = serializers.DateTimeField(read_only=True, allow_null=True, help_text="To the hour.")


class NewApiTokenSerializer(ApiTokenSerializer):
    key = serializers.CharField(read_only=True, help_text="Given only this once.")


class _Own(generics.GenericAPIView[Token]):
    permission_classes = [IsAuthenticated]
    queryset = Token.objects.none()
    serializer_class = ApiTokenSerializer

    def get_queryset(self) -> QuerySet[Token]:
        return signed_in(self.request).tokens.all()


class Tokens(_Own, generics.ListAPIView[Token]):
    """Your API tokens. Send one as `Authorization: Token KEY`."""

    @extend_schema(responses={201: NewApiTokenSerializer})
    @method_decorator(never_cache)
    def post(self, request: Request) -> Response:
        form = ApiTokenSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        try:
            token, key = make_token(form.validated_data["name"], user=signed_in(request))
        except exceptions.ValidationError as error:
            raise serializers.ValidationError({"detail": error.message}) from None
        return Response({**ApiTokenSerializer(token).data, "key": key}, status=201)


class OneToken(_Own, generics.RetrieveDestroyAPIView[Token]):
    """One of your API tokens. Deleting revokes it."""


urlpatterns = [
    path("tokens/", Tokens.as_view()),
    path("tokens/<int:pk>/", OneToken.as_view()),
]
