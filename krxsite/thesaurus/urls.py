from django.urls import path, register_converter

from editions.text.lexicon.fields import PLURALS, Kind
from krxsite.thesaurus import (
    article_views,
    attestation_views,
    change_views,
    character_views,
    form_views,
    panel_views,
)


class KindConverter:
    regex = "|".join(PLURALS)

    def to_python(self, value: str) -> Kind:
        return PLURALS[value]

    def to_url(self, value: str) -> str:
        return f"{value}s"


register_converter(KindConverter, "kind")
_PANEL, _ARTICLE = "read/<str:work>/<str:edition>/senses/", "lexicon/<kind:kind>/<str:key>/"
_CHARACTER = "lexicon/characters/<str:character>/"

urlpatterns = [
    path(_PANEL, panel_views.panel),
    path(f"{_PANEL}word/", panel_views.word),
    path(f"{_PANEL}new/", panel_views.new_sense),
    path("lexicon/", article_views.index, name="lexicon"),
    path("lexicon/changes/", change_views.changes, name="lexicon-changes"),
    path("lexicon/changes/<int:pk>/", change_views.change, name="lexicon-change"),
    path("lexicon/attestations/", attestation_views.every, name="attestations"),
    path("lexicon/attestations/<int:pk>/<str:key>/", attestation_views.one, name="attestation"),
    path(_CHARACTER, character_views.character, name="character"),
    path(f"{_CHARACTER}periods/", character_views.periods),
    path(f"{_CHARACTER}examples/", character_views.examples),
    path("lexicon/<kind:kind>/", article_views.every, name="articles"),
    path("lexicon/<kind:kind>/new/", form_views.new, name="new-article"),
    path("lexicon/<kind:kind>/names/", form_views.names, name="article-names"),
    path(_ARTICLE, article_views.article, name="article"),
    path(f"{_ARTICLE}edit/", form_views.edit, name="edit-article"),
]
