"""The REST resources for one's plugins, and for the links that they give."""

from typing import Any

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from editions.layers.reading import Texts
from editions.text.slots import Spot
from krxsite.accounts.authentication import signed_in
from krxsite.accounts.refusals import Refusing
from krxsite.plugins import offering
from krxsite.plugins.models import Plugin
from krxsite.plugins.saving import save_plugin
from krxsite.plugins.url_templates import LONGEST_TEMPLATE, PLACEHOLDERS, Scope


class PluginSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=60)
    scope = serializers.ChoiceField(Scope.choices, help_text="What it is offered for.")
    template = serializers.CharField(
        max_length=LONGEST_TEMPLATE,
        help_text=f"An http or https address, with any of {{{'}, {'.join(PLACEHOLDERS)}}}.",
    )


class PluginLinkSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField(help_text="The title, text or character that it hands over.")
    url = serializers.CharField()


class PluginOfferSerializer(serializers.Serializer[Any]):
    plugin = PluginSerializer()
    links = PluginLinkSerializer(many=True)


class OfferQuery(serializers.Serializer[Any]):
    start = serializers.IntegerField(
        min_value=0, required=False, help_text="A passage's first token. Without it, the work."
    )
    count = serializers.IntegerField(min_value=1, max_value=offering.LONGEST_TEXT, default=1)


class _Own(Refusing, generics.GenericAPIView[Plugin]):
    permission_classes = [IsAuthenticated]
    queryset = Plugin.objects.none()
    serializer_class = PluginSerializer

    def get_queryset(self) -> QuerySet[Plugin]:
        return signed_in(self.request).plugins.all()

    def save(self, plugin: Plugin | None) -> Response:
        form = PluginSerializer(data=self.request.data, partial=plugin is not None)
        form.is_valid(raise_exception=True)
        saved = save_plugin(plugin, user=signed_in(self.request), **form.validated_data)
        return Response(PluginSerializer(saved).data, status=200 if plugin else 201)


class Plugins(_Own, generics.ListAPIView[Plugin]):
    """Your plugins: outside tools that the reader links to."""

    @extend_schema(responses={201: PluginSerializer})
    def post(self, request: Request) -> Response:
        return self.save(None)


class OnePlugin(_Own, generics.RetrieveDestroyAPIView[Plugin]):
    """One of your plugins."""

    def patch(self, request: Request, pk: int) -> Response:
        return self.save(self.get_object())


class Offers(Refusing):
    """The links that your plugins give for the work, or for a passage of the current text."""

    permission_classes = [IsAuthenticated]

    @extend_schema(parameters=[OfferQuery], responses=PluginOfferSerializer(many=True))
    def get(self, request: Request, work: str, edition: str) -> Response:
        found, query = self.find_edition(), OfferQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        plugins, site = offering.plugins_of(request.user), offering.site_of(request)
        if (start := query.validated_data.get("start")) is None:
            offers = offering.offers_for_work(plugins, found.work, found, site)
        else:
            # The last of the tokens in the place of a base token is the one before the next.
            last = Spot(start + query.validated_data["count"], -1)
            if not (words := offering.Words.between(Texts(), found, Spot(start), last)):
                raise serializers.ValidationError({"start": [f"{found} has no text there."]})
            offers = offering.offers_for_words(plugins, words, site)
        return Response(PluginOfferSerializer(offers, many=True).data)


urlpatterns = [
    path("plugins/", Plugins.as_view()),
    path("plugins/<int:pk>/", OnePlugin.as_view()),
    path("works/<str:work>/editions/<str:edition>/plugins/", Offers.as_view()),
]
