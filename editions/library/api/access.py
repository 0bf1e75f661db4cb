"""The REST resource for a work's settings."""

from typing import Any

from django.core import exceptions
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from editions.library.access import SWITCHES, change_settings, people_of, require_editor
from editions.library.api.views import InWork
from editions.library.models import Work


class WorkSettingsSerializer(serializers.Serializer[Any]):
    private = serializers.BooleanField(help_text="Only its editors and readers can see the work.")
    open_editing = serializers.BooleanField(help_text="Edits go live at once.")
    self_approval = serializers.BooleanField(help_text="Editors may approve their own proposals.")
    readers = serializers.ListField(child=serializers.CharField(), help_text="All their names.")
    editors = serializers.ListField(child=serializers.CharField(), help_text="All their names.")


class WorkSettings(InWork):
    """Who may read and edit a work. Only for its editors."""

    permission_classes = [IsAuthenticated]

    @extend_schema(responses=WorkSettingsSerializer)
    def get(self, request: Request, **_: str) -> Response:
        return _settings_of(self.edited_work())

    @extend_schema(request=WorkSettingsSerializer, responses=WorkSettingsSerializer)
    def patch(self, request: Request, **_: str) -> Response:
        work = self.edited_work()
        form = WorkSettingsSerializer(data=request.data, partial=True)
        form.is_valid(raise_exception=True)
        # A misspelt `private` must not pass for success.
        if unknown := set(request.data) - set(form.fields):
            raise serializers.ValidationError(
                {key: ["There is no such setting."] for key in unknown}
            )
        try:
            change_settings(work, user=request.user, **form.validated_data)
        except exceptions.ValidationError as error:
            raise serializers.ValidationError(serializers.as_serializer_error(error)) from None
        return _settings_of(work)

    def edited_work(self) -> Work:
        work = self.find_work()
        require_editor(self.request.user, work)
        return work


def _settings_of(work: Work) -> Response:
    switches = {name: getattr(work, name) for name in SWITCHES}
    return Response(WorkSettingsSerializer(switches | people_of(work)).data)
