"""The shapes of the resources for page images."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.reverse import reverse

from editions.facsimiles.access import may_arrange
from editions.facsimiles.illustrating import Figure
from editions.facsimiles.models import Facsimile, Glyph, Page
from editions.facsimiles.showing import shown
from editions.formats.facsimiles.records import MOST_REGIONS
from editions.layers.api.forms import Form, Number, Prose
from editions.layers.api.places import PlaceSerializer
from editions.layers.api.records import OutcomeSerializer
from editions.text.pages.regions import Part
from krxsite.facsimiles.tasks import progress_of

PARTS = [each.value for each in Part]


def _box(**more: Any) -> serializers.ListField:
    more = {"min_length": 4, "max_length": 4, "help_text": "x, y, width and height.", **more}
    side = serializers.IntegerField(min_value=0, max_value=999_999)
    return serializers.ListField(child=side, **more)


class Linked(serializers.Serializer[Any]):
    def absolute(self, url: str) -> str | None:
        return self.context["request"].build_absolute_uri(url) if url else None


class WorkQuery(serializers.Serializer[Any]):
    work = serializers.CharField(required=False, max_length=300, help_text="A work's id.")


class CaptionQuery(WorkQuery):
    q = serializers.CharField(required=False, max_length=200, help_text="Part of the caption.")


class GlyphQuery(serializers.Serializer[Any]):
    q = serializers.CharField(required=False, help_text="An id, parts, a form or a reading.")
    composition = serializers.CharField(required=False)
    standard = serializers.CharField(required=False)
    reading = serializers.CharField(required=False)


class FacsimileProgressSerializer(serializers.Serializer[Any]):
    pages = serializers.IntegerField()
    read = serializers.IntegerField(help_text="Pages that have regions.")
    stage = serializers.CharField(help_text="intake, copy, ocr or bind; empty when all is done.")
    left = serializers.IntegerField(help_text="Jobs in that stage.")


class FacsimileSerializer(Linked):
    url = serializers.SerializerMethodField()
    work = serializers.CharField(source="work_key")
    edition = serializers.CharField(source="edition_key")
    title = serializers.CharField(source="name")
    has_text = serializers.SerializerMethodField()
    attribution = serializers.CharField()
    rights = serializers.CharField()
    manifest = serializers.SerializerMethodField()
    progress = serializers.SerializerMethodField()
    refusals = serializers.SerializerMethodField(help_text="Of the latest upload, for editors.")

    def get_url(self, each: Facsimile) -> str:
        ids = [each.work_key, each.edition_key]
        return reverse("api-facsimile", ids, request=self.context["request"])

    def get_has_text(self, each: Facsimile) -> bool:
        return each.edition_id is not None

    def get_manifest(self, each: Facsimile) -> str | None:
        return self.absolute(f"{each.get_absolute_url()}manifest.json")

    @extend_schema_field(FacsimileProgressSerializer)
    def get_progress(self, each: Facsimile) -> Any:
        return FacsimileProgressSerializer(progress_of(each)).data

    def get_refusals(self, each: Facsimile) -> list[str]:
        return (
            each.refusals
            if each.refusals and may_arrange(self.context["request"].user, each)
            else []
        )


class IntakeSerializer(serializers.Serializer[Any]):
    work = serializers.CharField(max_length=200, help_text="Its id. It need not exist yet.")
    edition = serializers.CharField(
        required=False, max_length=200, help_text="By default the same."
    )
    title = serializers.CharField(required=False, max_length=200)
    files = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), required=False
    )
    paths = serializers.ListField(child=serializers.CharField(), required=False)
    url = serializers.CharField(required=False, help_text="Of a IIIF manifest, an image or a PDF.")
    ocr = serializers.BooleanField(default=False)
    private = serializers.BooleanField(default=False)


class PageImageSerializer(Linked):
    number = serializers.IntegerField()
    label = serializers.CharField()  # type: ignore[assignment]
    image = serializers.SerializerMethodField()
    width = serializers.IntegerField(help_text="0 while its image is only elsewhere.")
    height = serializers.IntegerField()
    state = serializers.ChoiceField(Page.State.choices)
    fault = serializers.CharField(help_text="Why its image could not be fetched.")
    tp = serializers.SerializerMethodField(help_text="Null if it has no place in a text.")
    tcount = serializers.IntegerField(source="span.__len__")

    def get_image(self, page: Page) -> str | None:
        return self.absolute(page.image_url) if page.digest else page.url or None

    def get_tp(self, page: Page) -> int | None:
        return page.start if page.text_id else None


class SetTokenSerializer(serializers.Serializer[Any]):
    spot = serializers.CharField(help_text="Its tp or, with its rank, as in 12.1.")
    text = serializers.CharField()
    box = _box()
    confidence = serializers.FloatField(allow_null=True)


class RegionSerializer(serializers.Serializer[Any]):
    box = _box(source="region.box")
    part = serializers.ChoiceField(PARTS, source="region.part")
    opens = serializers.BooleanField(source="region.opens", help_text="A column or line.")
    read = serializers.CharField(source="region.text", help_text="As the engine read it.")
    text = serializers.CharField(help_text="As the edition reads now.")
    tokens = SetTokenSerializer(many=True, source="sorts")


class SetPageSerializer(PageImageSerializer):
    version = serializers.IntegerField(help_text="Of its regions.")
    regions = serializers.SerializerMethodField()

    @extend_schema_field(RegionSerializer(many=True))
    def get_regions(self, page: Page) -> Any:
        set_page = shown(page)
        lines = set_page.lines if set_page.on_image else set_page.as_read()
        return RegionSerializer(lines, many=True).data


class PageStateSerializer(Form):
    state = serializers.ChoiceField(Page.State.choices, required=False)


class WantedRegionSerializer(Form):
    was = Number(required=False, allow_null=True, help_text="Its index so far. None if it is new.")
    box = _box()
    part = serializers.ChoiceField(PARTS, default=Part.TEXT.value)
    opens = serializers.BooleanField(default=True)
    text = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="In the place of what was read. Empty: read again.",
    )


class ArrangementSerializer(Form):
    version = Number(help_text="Refuse with 409 unless the regions are still at this one.")
    regions = serializers.ListField(child=WantedRegionSerializer(), max_length=MOST_REGIONS)


class NewIllustrationSerializer(Form):
    box = _box()
    caption = serializers.CharField()
    size = _box(
        required=False, min_length=2, max_length=2, help_text="Of an image that is elsewhere."
    )
    reason = Prose()


class IllustrationSerializer(Linked):
    id = serializers.CharField(source="operation.id")
    caption = serializers.CharField()
    work = serializers.CharField(source="edition.work.key")
    edition = serializers.CharField(source="edition.key")
    tp = serializers.IntegerField(source="operation.first")
    page = serializers.IntegerField(source="page.number", allow_null=True)
    box = _box()
    image = serializers.SerializerMethodField(help_text="Cut out, if the page's is on this site.")

    def get_image(self, figure: Figure) -> str | None:
        page = figure.page
        return self.absolute(f"{page.image_url}&box={figure.box}" if page and page.digest else "")


class GlyphSerializer(Linked):
    id = serializers.CharField(source="name")
    token = serializers.CharField(help_text="As texts and searches write it.")
    composition = serializers.CharField()
    standard = serializers.CharField()
    reading = serializers.CharField()
    image = serializers.SerializerMethodField()

    def get_image(self, glyph: Glyph) -> str | None:
        return self.absolute(glyph.image_url)


class NewGlyphSerializer(PlaceSerializer):
    box = _box()
    glyph = serializers.CharField(required=False, help_text="The id of a known one.")
    composition = serializers.CharField(required=False)
    standard = serializers.CharField(required=False)
    reading = serializers.CharField(required=False)
    after = serializers.BooleanField(default=False, help_text="Insert it after the token.")


class WrittenGlyphSerializer(OutcomeSerializer):
    glyph = GlyphSerializer()
