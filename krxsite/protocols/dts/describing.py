"""Collections, resources and citable units as JSON-LD."""

from dataclasses import dataclass
from urllib.parse import quote

from django.db.models import F

from editions.library.models import Described, Edition, Landmark, Work
from krxsite.protocols.current import CurrentText
from krxsite.protocols.dts.trees import PAGES, Node
from krxsite.protocols.serving import Json
from krxsite.protocols.units import division_headings
from krxsite.protocols.urns import edition_urn, unit_urn, work_urn
from krxsite.reader.naming import language_of, short_name

VERSION = {"dtsVersion": "1.0"}
TEI, PLAIN = "application/tei+xml", "text/plain"


@dataclass
class Describer:
    base: str  # the entry point's URL

    def collection_url(self, identifier: str) -> str:
        return f"{self.base}collection?id={quote(identifier, safe=':')}"

    def collection(self, identifier: str, title: str, children: int, parents: int = 1) -> Json:
        return {
            "@id": identifier,
            "@type": "Collection",
            **VERSION,
            "title": title,
            "totalParents": parents,
            "totalChildren": children,
            "collection": self.collection_url(identifier) + "{&page,nav}",
        }

    def work(self, work: Work, editions: int) -> Json:
        return self.collection(work_urn(work), work.title, editions) | _metadata(work, {})

    def resource(self, edition: Edition) -> Json:
        urn = edition_urn(edition)
        query = f"?resource={quote(urn, safe=':')}"
        return self.collection(urn, resource_title(edition), 0) | {
            "@type": "Resource",
            "navigation": f"{self.base}navigation{query}{{&ref,start,end,down,tree,page}}",
            "document": f"{self.base}document{query}{{&ref,start,end,tree,mediaType}}",
            "mediaTypes": [TEI, PLAIN],
            "citationTrees": _trees(edition),
            **_metadata(edition, {"language": [language_of(edition)]}),
        }


def resource_title(edition: Edition) -> str:
    """Clients list resources apart from their works."""
    return " ".join(dict.fromkeys([edition.work.title, edition.title, short_name(edition)]))


def citable_unit(node: Node, current: CurrentText) -> Json:
    title = current.title_of(node.unit)
    return {
        "identifier": node.identifier,
        "@id": unit_urn(current.edition, node.unit),
        "@type": "CitableUnit",
        "level": node.level,
        "parent": node.parent,
        "citeType": node.cite_type,
        **({"dublinCore": {"title": title}} if title else {}),
    }


def _metadata(described: Described, more: Json) -> Json:
    about = described.description
    terms = {
        term: values
        for term, kind in (("creator", "resp"), ("date", "date"))
        if (values := [s["text"] for s in about.creation if s["kind"] == kind and s["text"]])
    }
    every = {"description": about.text, "dublinCore": terms | more}
    return {name: value for name, value in every.items() if value}


def _trees(edition: Edition) -> list[Json]:
    levels = division_headings(edition.text).order_by().values("level").distinct().count()
    structure: Json = {}
    for cite_type in ["division"] * levels or ["section"]:
        structure = {
            "citeStructure": [{"@type": "CiteStructure", "citeType": cite_type, **structure}]
        }
    trees = [{"@type": "CitationTree", **structure}]
    if edition.text.landmarks.filter(kind=Landmark.Kind.PAGE, end__gt=F("start")).exists():
        page = {"@type": "CiteStructure", "citeType": "page"}
        trees.append({"@type": "CitationTree", "identifier": PAGES, "citeStructure": [page]})
    return trees
