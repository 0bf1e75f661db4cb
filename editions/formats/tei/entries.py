"""Makes an apparatus entry of an `app` element."""

from dataclasses import dataclass

from editions.formats.tei.declarations import Declarations
from editions.formats.tei.vocabulary import is_footnote, options_of
from editions.formats.tei.wording import Wording
from editions.formats.xml import Element, children, name_of, text_of
from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.layers.kinds.note import LONGEST_NOTE
from editions.text.scanning import scan
from editions.text.tokens import Script

# As `n` of a `rdg`: it is also that of the witnesses that the entry does not name.
OTHERS = "others"
_LONGEST_LABEL = 200


def lemma_of(entry: Element) -> Element | None:
    """Where witnesses stand side by side with no `lem`, the first reading serves as the text."""
    options = options_of(entry)
    lemmas = (each for each in options if name_of(each) == "lem")
    inline = not entry.get("from")
    return next(lemmas, options[0] if options and inline else None)


@dataclass
class EntryReader:
    declared: Declarations
    script: Script

    def entry(self, element: Element, lemma: Element | None, number: str) -> ApparatusEntry:
        comments = [text_of(each) for each in children(element, "note", "witDetail")]
        small = False
        for note in () if lemma is None else lemma.iter("{*}note"):
            small = small or not is_footnote(note)
            if note.get("type", "").startswith("cf") and note.getparent() is lemma:
                comments.append(f"cf. {text_of(note)}")
        lead, trail = ("", "") if lemma is None else self._edges(lemma)
        others = (each for each in options_of(element) if each is not lemma)
        return ApparatusEntry(
            tuple(reading for each in others for reading in self._readings(each, small)),
            () if lemma is None else self._sigla(lemma),
            number=number[:_LONGEST_LABEL].strip(),
            resp="" if lemma is None else self.declared.resp(lemma),
            note=_joined(comments),
            lead=lead,
            trail=trail,
            repeats=element.get("corresp", "").rpartition("#")[2][:_LONGEST_LABEL].strip(),
        )

    def _edges(self, lemma: Element) -> tuple[str, str]:
        """In a Chinese text stops are an editor's, unless they are all that the entry is about."""
        if self.script is Script.HAN and (len(lemma) or (lemma.text or "").isalnum()):
            return "", ""
        tokens, gaps = scan(Wording(self.declared, self.script).read(lemma).text, self.script)
        if tokens and self.script is Script.HAN:
            return "", ""
        return gaps[0].strip()[:_LONGEST_LABEL] * bool(tokens), gaps[-1].strip()[:_LONGEST_LABEL]

    def _sigla(self, option: Element) -> tuple[str, ...]:
        """Its own, or those of its group, or those that a `wit` right after it spells out."""
        group, following = option.getparent(), option.getnext()
        if option.get("wit"):
            return self.declared.sigla(option)
        if group is not None and name_of(group) == "rdgGrp" and group.get("wit"):
            return self.declared.sigla(group)
        if following is not None and name_of(following) == "wit":
            return self.declared.sigla(following, following.get("target") or text_of(following))
        return ()

    def _readings(self, option: Element, lemma_is_small: bool) -> list[VariantReading]:
        """One, unless entries inside it part its witnesses."""
        sigla = self._sigla(option)
        nested = len(option) > 0 and option.find(".//{*}app") is not None
        found: dict[VariantReading, tuple[str, ...]] = {}
        for named in [(each,) for each in sigla] if nested and sigla else [sigla]:
            wording = Wording(self.declared, self.script, named[0] if nested and named else "")
            reading = self._reading(wording.read(option), option, lemma_is_small)
            found[reading] = found.get(reading, ()) + named
        return [reading._replace(witnesses=named) for reading, named in found.items()]

    def _reading(self, wording: Wording, option: Element, lemma_is_small: bool) -> VariantReading:
        text, notes = wording.text, wording.notes
        exact, hand = None, option.get("hand", "").rpartition("#")[2]
        if wording.glyphs:
            exact = VariantReading.of_tokens((), text, wording.tokens, self.script).tokens
        return VariantReading(
            (),
            text,
            notes if notes or (lemma_is_small and text) else None,
            option.get("type", "")[:_LONGEST_LABEL].strip(),
            self.declared.resp(option),
            _joined([*wording.comments, hand and f"hand {hand}"]),
            option.get("n") == OTHERS,
            exact,
        )


def _joined(comments: list[str]) -> str:
    return "; ".join(filter(None, comments))[:LONGEST_NOTE].strip()
