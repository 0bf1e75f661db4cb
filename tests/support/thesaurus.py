"""A small text in TLS's form, with short ways to write its files and to work on it."""

from django.contrib.auth.models import AnonymousUser

from alignment.nexus.comparison import compare
from alignment.nexus.renderings import renderings
from editions.formats.problems import Warnings
from editions.layers.reading import Texts
from editions.layers.stacks import Pin
from editions.layers.translating import start_translation, translate
from editions.lexicon.annotating import annotate
from editions.lexicon.changing import create
from editions.lexicon.coining import coin_sense
from editions.library.loading import load
from editions.library.models import Edition, Editorship
from editions.text.lexicon.fields import Kind
from krxsite.thesaurus.examples import examples_of, listed
from tests.support.layers import person, select, stack

NAMESPACES = 'xmlns="http://www.tei-c.org/ns/1.0" xmlns:tls="http://hxwd.org/ns/1.0"'
TEXT = f"""<TEI {NAMESPACES} xml:id="Mini"><teiHeader><fileDesc><titleStmt><title>小論語</title>
</titleStmt></fileDesc></teiHeader><text><body>
<div><head><seg xml:id="Mini_tls_1-h">學而第一</seg></head><p>
<seg xml:id="Mini_tls_1.1" n="1.1">子曰子<c n="："/></seg>
<seg xml:id="Mini_tls_1.2"><c n="「"/>學而時習之<c n="，"/></seg>
<seg xml:id="Mini_tls_1.3">不亦說乎<c n="？"/></seg>
<seg xml:id="Mini_tls_1.4">知之為知之<c n="，"/>無勇也<c n="。"/></seg><seg xml:id="Mini_tls_1.5"/>
</p></div>
<div><head><seg xml:id="Mini_tls_2-h">為政第二</seg></head><p>
<seg xml:id="Mini_tls_2.1">君子不器<c n="。"/></seg>
<seg xml:id="Mini_tls_2.2">學而不思則罔<c n="。"/></seg>
</p></div></body></text></TEI>"""
PARALLEL = "子曰子：\n孝而時習之，不亦悅乎？\n知之爲知之，無勇也。\n君子不器。\n學而不思則罔。\n"


def concept(name, body="", id=None, **pointers):
    lists = "".join(
        f'<list type="{sort}">'
        + "".join(f'<item><ref target="#uuid-{each}">{each}</ref></item>' for each in names.split())
        + "</list>"
        for sort, names in pointers.items()
    )
    return (
        f'<div {NAMESPACES} type="concept" xml:id="uuid-{id or name}"><head>{name}</head>{body}'
        f'<div type="pointers">{lists}</div></div>'
    )


def definition(text):
    return f'<div type="definition"><p>{text}</p></div>'


def ann(segment, word, pos="", sense="study", concept="STUDY", steps="", more=""):
    return f"""<tls:ann concept="{concept}"><link target="#Mini_tls_{segment} #uuid-{sense}"/>
<tls:text><tls:srcline pos="{pos}">then</tls:srcline>
<tls:line src="Legge">to learn</tls:line></tls:text>
<form>{"".join(f"<orth>{each}</orth>" for each in word.split())}</form>
<sense><gramGrp><tls:syn-func corresp="#uuid-vt">vt(oN)</tls:syn-func></gramGrp>
<def>{sense}</def></sense>
<tls:metadata resp="#CH" created="2019-03-26T13:08:54+09:00" {more}>{steps}</tls:metadata>
</tls:ann>"""


def annotations(*anns):
    return f'<TEI {NAMESPACES} xml:id="Mini-ann"><text><body>{"".join(anns)}</body></text></TEI>'


def transl(*segments):
    body = "".join(
        f'<seg corresp="#Mini_tls_{target}" xml:lang="en" resp="#G" '
        f'modified="{year}-01-02">{text}</seg>'
        for target, text, year in segments
    )
    return f"""<TEI {NAMESPACES} xml:id="Mini-en-1" type="transl"><teiHeader><fileDesc><titleStmt>
<title>Cursus</title><editor role="translator">Zottoli</editor></titleStmt>
<publicationStmt><availability status="1">Old</availability></publicationStmt><sourceDesc>
<ab>Of <bibl corresp="#Mini"/> into <lang xml:lang="la">Latin</lang></ab></sourceDesc></fileDesc>
</teiHeader><text><body>{body}</body></text></TEI>"""


def loaded(*paths, **options):
    """The fates of its records, and the warnings."""
    warnings, accounts = Warnings(), []
    load(list(map(str, paths)), warnings=warnings, on_account=accounts.append, **options)
    fates = {fate: n for each in accounts for fate, n in each.fates.items() if n}
    return fates, warnings.messages()


def mini(write):
    loaded(write("Mini.xml", TEXT))
    return Edition.objects.with_text().select_related("work").get(work__key="Mini", key="Mini")


def chief():
    user = person("chief")
    Editorship.objects.get_or_create(user=user, work=None)
    return user


def new_concept(name, user=None, **fields):
    return create(Kind.CONCEPT, {"name": name, **fields}, user=user or chief()).article


def new_sense(written="學", concept="STUDY", gloss="to study", user=None, **more):
    typed = {"written": written, "concept": concept, "definition": "…", "gloss": gloss, **more}
    return coin_sense(typed, user=user or chief())


def assign(edition, words, sense, user=None, after="", **more):
    user = user or person("student")
    return annotate(select(edition, words, user, after=after), sense, user=user, **more)


def attested(user=None, **filters):
    """The words that each annotation is on, in the order of the text."""
    user = user or AnonymousUser()
    found = examples_of(listed(user, **filters), user)
    return [each.quotation.word for each in sorted(found, key=lambda each: each.quotation.first)]


def new_translation(edition, user=None, visibility="public", **phrases):
    user = user or person("translator")
    made = start_translation(edition, "Mine", {"language": "en"}, user=user, visibility=visibility)
    for words, text in phrases.items():
        translate(made, select(edition, words, user), text, user=user)
    return made


def beside(translation, lead=None):
    """For each row of the lead that has any: its words, the translation, and its flags."""
    layer = translation.layer
    layer.refresh_from_db()
    own = stack(layer.edition)
    lead, texts = lead or own.edition, Texts([own])
    passage = texts.passage(lead.text, lead.text.span)
    rows = [row for row, _ in passage.rows()]
    column = compare(lead, passage, rows, [own.edition], texts)[0] if lead != own.edition else None
    cells = renderings(Pin(layer, layer.head), own, passage, rows, column)
    return {
        passage.text(row, punctuation=False): (cell.text or "↑")
        + "≠" * bool(cell.source)
        + "†" * bool(cell.former)
        for row, cell in zip(rows, cells, strict=True)
        if cell.marks or cell.continued
    }
