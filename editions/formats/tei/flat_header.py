"""Writes the header of flat TEI, and hands out the ids of all that it declares."""

from editions.formats.frozen import Frozen
from editions.formats.hypereidoc.markup import escaped, leaf, tag
from editions.formats.source_header import SOURCE_HEADER, as_text, source_header, terms_in
from editions.formats.tei.flat_names import APPLICATION, VERSION, as_word
from editions.formats.xml import Element, name_of, text_of
from editions.text.apparatus.placing import WITNESS

_METHOD = '<variantEncoding method="double-end-point" location="external"/>'

_PROPERTIES = ("description", "standard-form", "reading")


class Header:
    """Write it last: it declares what the rest has asked it for."""

    def __init__(self, frozen: Frozen) -> None:
        self.frozen = frozen
        self._witnesses = {w.siglum: f"krx.w{n}" for n, w in enumerate(frozen.witnesses, 1)}
        self._people: dict[str, str] = {}
        self._changes: dict[tuple[str, str], str] = {}
        self._characters: dict[str, None] = {}

    def wit(self, sigla: tuple[str, ...]) -> str:
        return " ".join(f"#{self._witnesses[siglum]}" for siglum in sigla)

    def resp(self, name: str) -> str:
        return name and "#" + self._people.setdefault(name, f"krx.p{len(self._people) + 1}")

    def change(self, layer: str, author: str) -> str:
        """For what one author has said in one layer."""
        return "#" + self._changes.setdefault((layer, author), f"krx.c{len(self._changes) + 1}")

    def character(self, name: str) -> str:
        self._characters[name] = None
        return f"#{name}"

    def xml(self) -> str:
        source, witnesses = source_header(self.frozen), self._witness_list()
        characters = "".join(map(self._character, self._characters))
        about = {"ident": APPLICATION, "version": VERSION, "n": self.frozen.script}
        application = tag("application", "<label>Flat TEI</label>", **about)
        lines = [
            "<teiHeader><fileDesc>",
            self._titles(),
            _publication(source, self.frozen),
            tag("sourceDesc", _sources(source, self.frozen) + witnesses),
            "</fileDesc>",
            f"<encodingDesc>{tag('appInfo', application)}{_METHOD}",
            (characters and tag("charDecl", characters)) + "</encodingDesc>",
            self._layers(),
            _verbatim(source),
            "</teiHeader>",
        ]
        return "".join(f"{line}\n" for line in lines if line)

    def _character(self, name: str) -> str:
        """Not as a `mapping`, which a reader would put in the character's place."""
        said = zip(_PROPERTIES, self.frozen.glyphs.get(name, ()), strict=False)
        return tag(
            "char", "".join(tag("localProp", name=k, value=v) for k, v in said if v), id=name
        )

    def _titles(self) -> str:
        frozen = self.frozen
        parts = [tag("title", escaped(frozen.title))]
        parts.append(leaf("title", frozen.witness and f"The text of {frozen.witness}", type="sub"))
        parts += [
            leaf("editor" if said["attributes"].get("role") == "editor" else "author", said["text"])
            for said in frozen.about.creation
            if said["kind"] == "resp"
        ]
        parts += [
            tag("respStmt", "<resp>readings</resp>" + leaf("name", name), id=id)
            for name, id in self._people.items()
        ]
        return tag("titleStmt", "".join(parts))

    def _witness_list(self) -> str:
        # One that no layer declares goes to the layer that first names it.
        layers = {e.operation.id: e.layer for e in self.frozen.annotations}
        homes = {
            s: layers[e.operation.id] for e in self.frozen.entries[::-1] for s in e.entry.sigla
        }
        homes |= {e.operation.payload["siglum"]: e.layer for e in self.frozen.of_kind(WITNESS)}
        witnesses = "".join(
            "\n"
            + tag(
                "witness",
                f"{leaf('abbr', siglum, type='siglum')} {escaped(name)}".strip(),
                id=self._witnesses[siglum],
                corresp=as_word(edition),
                change=self.change(homes[siglum], ""),
            )
            for siglum, name, edition in self.frozen.witnesses
        )
        return witnesses and tag("listWit", witnesses)

    def _layers(self) -> str:
        layers = {layer.name: layer for layer in self.frozen.layers}
        changes = []
        for (name, author), id in self._changes.items():
            _, title, revision = layers[name]
            said = leaf("title", title) + tag("num", type="revision", value=revision)
            changes.append("\n" + tag("change", said + leaf("name", author), id=id, n=name))
        listed = "".join(changes)
        return listed and tag("profileDesc", tag("creation", tag("listChange", listed)))


def _verbatim(source: Element | None) -> str:
    if source is None:
        return ""
    content = f"<![CDATA[{as_text(source).replace(']]>', ']]]]><![CDATA[>')}]]>"
    return tag("xenoData", content, type=SOURCE_HEADER)


def _publication(source: Element | None, frozen: Frozen) -> str:
    statement = None if source is None else source.find("{*}fileDesc/{*}publicationStmt")
    given = [] if statement is None else list(statement)
    agencies = ("publisher", "distributor", "authority")
    parts = [leaf(name_of(each), text_of(each)) for each in given if name_of(each) in agencies]
    parts = list(filter(None, parts)) or ["<distributor>krxsite</distributor>"]
    parts += [leaf("idno", frozen.work, type="work"), leaf("idno", frozen.id, type="edition")]
    parts += [tag("availability", leaf("p", each)) for each in terms_in(source)]
    return tag("publicationStmt", "".join(parts))


def _sources(source: Element | None, frozen: Frozen) -> str:
    books = [] if source is None else source.findall("{*}fileDesc/{*}sourceDesc/{*}bibl")
    named = (text_of(each) for each in books)
    return "".join(leaf("bibl", each) for each in named) or tag("bibl", escaped(frozen.title))
