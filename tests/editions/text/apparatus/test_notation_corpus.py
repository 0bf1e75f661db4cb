"""The parser against CBETA's own encoding of the Taishō's notes, read here without our reader."""

from collections import defaultdict

from lxml import etree

from editions.text.apparatus.notation import NotationError, parse_entry
from editions.text.scanning import scan
from editions.text.tokens import Script

TEI = "{http://www.tei-c.org/ns/1.0}"
BASE = "大"


def name_of(element):
    return etree.QName(element).localname if isinstance(element.tag, str) else ""


class Cbeta:
    def __init__(self, path):
        self.root = etree.parse(path).getroot()
        ids = "{http://www.w3.org/XML/1998/namespace}id"
        self.sigla = {f"#{w.get(ids)}": w.text for w in self.root.iter(f"{TEI}witness")}

    def witnesses(self, element):
        written = "".join(self.sigla.get(each, each) for each in element.get("wit", "").split())
        return written.replace("【", " ").replace("】", " ").split()

    def of_base(self, app):
        """The Taishō's own reading, about which its note is, and not CBETA's correction."""
        own = (each for each in app.findall(f"{TEI}rdg") if BASE in self.witnesses(each))
        return next(own, app.find(f"{TEI}lem"))

    def text(self, element):
        parts = [element.text or ""]
        for child in element:
            name = name_of(child)
            if name == "g":
                parts.append(f"&{child.get('ref')[1:]};")
            elif name == "app":
                parts.append(self.text(self.of_base(child)))
            elif name == "note":
                parts.append(self.text(child) if child.get("place") == "inline" else "")
            elif name not in ("", "mulu", "corr") and "foot" not in child.attrib.values():
                parts.append(self.text(child))
            parts.append(child.tail or "")
        return "".join(parts)

    def tokens(self, element):
        return scan(self.text(element), Script.HAN).tokens

    def pairs(self):
        """Every printed note with the `app` of its number. P5 repeats nested ones in the back."""
        apps = defaultdict(list)
        for app in self.root.iter(f"{TEI}app"):
            apps[app.get("n") or app.get("from", "").removeprefix("#beg")].append(app)
        notes = {n.get("n"): n for n in self.root.iter(f"{TEI}note") if n.get("type") == "orig"}
        return [(self.text(note), apps[n][0]) for n, note in notes.items() if n in apps]

    def agrees(self, note, app):
        """Each witness has the same tokens by both. CBETA's own sources are in no printed note."""
        lemma = self.tokens(self.of_base(app))
        try:
            readings = parse_entry(note, lemma).readings
        except NotationError:
            return False
        parsed = {(w, *r.scanned(Script.HAN).tokens) for r in readings for w in r.witnesses or "？"}
        encoded = {
            (siglum, *self.tokens(each))
            for each in app
            if name_of(each) in ("lem", "rdg")
            for siglum in self.witnesses(each)
            if not siglum.endswith("CB")
        }
        return {e for e in parsed if [*e[1:]] != lemma} == {e for e in encoded if [*e[1:]] != lemma}


def test_the_parser_gives_the_encoded_readings_of_the_printed_notes(shared):
    files = [Cbeta(path) for path in sorted(shared.glob("corpora/cbeta/*/*.xml"))]

    verdicts = [file.agrees(*pair) for file in files for pair in file.pairs()]

    share = sum(verdicts) / len(verdicts)
    print(
        f"\n{sum(verdicts):,} of {len(verdicts):,} paired notes in {len(files)} files: {share:.1%}"
    )
    assert len(files) == 10
    assert share >= 0.97
