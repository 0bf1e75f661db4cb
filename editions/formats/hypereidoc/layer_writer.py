"""Writes a layer with its history as TEI."""

from collections import Counter
from collections.abc import Iterator

from editions.formats.hypereidoc.features import write_features
from editions.formats.hypereidoc.markup import OPENING, escaped, leaf, tag, timestamp
from editions.formats.hypereidoc.records import Annotation, BaseRecord, LayerRecord, RevisionRecord
from editions.text.layers.kinds import Target, kind_of

_ENCODING = '<encodingDesc><variantEncoding method="double-end-point" location="external"/>'


def write_layer(layer: LayerRecord) -> Iterator[str]:
    # Ids of the header begin with _, as no operation's can.
    names = dict.fromkeys(each.author for revision in layer.revisions for each in revision.added)
    people = {name: f"_p{number}" for number, name in enumerate(filter(None, names), 1)}
    yield f"{OPENING}<teiHeader>\n{_description(layer, people)}{_ENCODING}</encodingDesc>\n"
    if layer.revisions:
        yield "<revisionDesc>\n"
        yield from (_change(each, number) for number, each in enumerate(layer.revisions, 1))
        yield "</revisionDesc>\n"
    yield "</teiHeader>\n<text><body><ab>\n"
    entered = Counter[str]()
    for number, revision in enumerate(layer.revisions, 1):
        for each in revision.added:
            # One that is restored, or follows a changed source, is entered again.
            entered[each.id] += 1
            id = each.id if entered[each.id] == 1 else f"{each.id}.{entered[each.id]}"
            yield _annotation(each, id, f"#_r{number}", people) + "\n"
    yield "</ab></body></text>\n</TEI>\n"


def _description(layer: LayerRecord, people: dict[str, str]) -> str:
    lines = [
        "<fileDesc>",
        "<titleStmt>",
        tag("title", escaped(layer.title)),
        *(
            tag("respStmt", "<resp>annotator</resp>" + leaf("name", name), id=id)
            for name, id in people.items()
        ),
        "</titleStmt>",
        "<publicationStmt>",
        "<distributor>krxsite</distributor>",
        leaf("idno", layer.name, type="krx-layer", subtype=layer.standing),
        leaf("idno", layer.work, type="work"),
        leaf("idno", layer.editions[0], type="edition"),
        tag("date", when=timestamp(layer.created)) if layer.created else "",
        "" if layer.public else '<availability status="restricted"><p/></availability>',
        "</publicationStmt>",
        "<sourceDesc>",
        *map(_base, layer.bases),
        "</sourceDesc>",
        "</fileDesc>",
    ]
    return "".join(f"{line}\n" for line in lines if line)


def _base(base: BaseRecord) -> str:
    content = leaf("idno", base.digest, type="digest") + tag("date", when=timestamp(base.loaded_at))
    return tag("bibl", content, type="base", n=base.version, corresp=base.file)


def _change(revision: RevisionRecord, number: int) -> str:
    parts = [
        leaf("name", revision.author, type="author"),
        leaf("name", revision.approver, type="approver"),
        leaf("note", revision.reason, type="reason"),
        leaf("note", revision.summary, type="summary"),
        *(tag("ptr", type="depends", target=file, n=n) for file, n in revision.depends.items()),
        tag("ptr", type="reverts", target=f"#_r{revision.reverts}") if revision.reverts else "",
        *(tag("ptr", type="withdraws", target=f"#{id}") for id in revision.withdrawn),
        tag("gap", reason="unpublished", quantity=revision.omitted) if revision.omitted else "",
    ]
    where = {"when": timestamp(revision.date), "source": revision.base.file}
    return tag("change", "".join(parts), id=f"_r{number}", n=number, **where) + "\n"


def _annotation(annotation: Annotation, id: str, change: str, people: dict[str, str]) -> str:
    attributes = {
        "id": id,
        "type": annotation.kind,
        "change": change,
        "resp": annotation.author and f"#{people[annotation.author]}",
        "n": annotation.size,
        "corresp": " ".join(f"{each.file}#{each.annotation}" for each in annotation.over),
    }
    payload, text = dict(annotation.payload), ""
    marks = kind_of(annotation.kind).target is Target.SPAN
    if marks and _is_plain(payload.get("text")):
        text = escaped(payload.pop("text"))
    features = write_features(payload) if payload else ""
    if marks:
        ends = {"target": annotation.start, "targetEnd": annotation.end}
        return tag("note", text + features, **attributes, **ends)
    for piece in annotation.reading or ():
        text += leaf("g", piece.text) if piece.is_token else escaped(piece.text)
    # The reading comes first, for a relative pointer counts from the annotation's first text.
    content = tag("rdg", text + features) + leaf("note", annotation.quote or "", type="quote")
    return tag("app", content, **attributes, **{"from": annotation.start, "to": annotation.end})


def _is_plain(text: object) -> bool:
    """It reads the same after the white space around it is dropped."""
    return isinstance(text, str) and text.strip() == text != "" and "\ufffd" not in escaped(text)
