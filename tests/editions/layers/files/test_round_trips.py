import random
import re
from contextlib import suppress

import pytest
from lxml import etree

from editions.formats.problems import SourceError
from editions.layers.entries import state_of
from editions.layers.files.histories import steps_of
from editions.layers.keeping import change_layer as change
from editions.layers.keeping import create_layer, fork, merge_layers, merged
from editions.layers.models import Layer, Revision
from editions.layers.proposing import submit
from editions.layers.reading import Texts
from editions.layers.reviewing import approve
from editions.layers.revising import restore, revert
from editions.layers.stacks import current_layer
from editions.text.layers import kinds
from editions.text.layers.problems import Invalid
from tests.support.layer_files import (
    HOSTILE,
    add,
    export,
    file_in,
    holdings,
    load_files,
    public_layer,
    remark,
    retype,
    rows,
    tei_schema,
    without_namespace,
)
from tests.support.layers import annotate, correct, person, propose, stack, text
from tests.support.length import long
from tests.support.library import edition, whole
from tests.support.weaves import draft


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def round_trip(work, out, **options):
    """Into the site that it came from, into one without the work, and into that again."""
    before, counts = holdings(work, **options), rows()
    load_files(export(work, out))
    assert rows() == counts
    work.delete()
    work, warnings = load_files(out)
    counts = rows()
    load_files(out)
    assert (holdings(work, **options), rows(), warnings) == (before, counts, "")
    return work


def assert_valid(out, shared):
    for path in out.glob("aux/layers/*/*.xml"):
        tei_schema(shared).assertValid(etree.parse(path))


def test_history_authors_and_dates_come_back(work, one, professor, out):
    revert(correct(one, "常", "恆"), user=professor, reason="Not in this witness.")
    correct(one, "𥞤", "穀"), annotate(one, "孤寡", "Humble names.")
    notes = public_layer(one, "Notes")
    inserted = retype(notes, "可道", "可道也𠀀，")
    remark(notes, "𠀀", "A rare one."), remark(notes, "穀", "Corrected.")
    revert(revert(inserted, user=notes.owner, cascade=True), user=notes.owner)
    add(notes, draft("ordering", 0, pieces=[{"start": 3, "end": 6}, {"start": 0, "end": 3}]))
    add(notes, draft("tag", 0, 1, type="title"), draft("division", 1), draft("location", 2, 4))
    summaries = list(Revision.objects.filter(layer=notes).values_list("summary", flat=True))

    work = round_trip(work, out)

    notes = Layer.objects.get(edition__work=work, name="student/notes")
    assert (notes.role, notes.owner, notes.visibility) == ("loaded", None, "public")
    assert not Revision.objects.filter(layer__edition__work=work).exclude(author=None)
    assert list(notes.revisions.values_list("summary", flat=True))[:3] == summaries[:3]


def test_user_text_stays_text(work, one, out, shared):
    layer = public_layer(one, HOSTILE, owner="a.b+c@d")
    remark(layer, "道可", HOSTILE, reason=HOSTILE)
    add(layer, draft("correction", 3, 4, tokens=[HOSTILE, "<", "&KR2791;", "葛\U000e0100", "〇"]))
    add(layer, draft("punctuation", 7, after="<b>&", before=" "))
    add(layer, draft("tag", 0, 1, type="person", value=HOSTILE))

    round_trip(work, out)

    assert not without_namespace(file_in(out, "a.b")).xpath("//script | //b | //comment()")
    assert_valid(out, shared)


def test_a_future_kind_needs_no_format(work, one, out, shared, monkeypatch):
    monkeypatch.setattr(kinds, "_KINDS", kinds.kinds())
    monkeypatch.setitem(kinds.kinds(), "metre", None)  # so that it is taken out again

    class Metre(kinds.OperationKind):
        name, fields = "metre", ("text", "data")

        def clean(self, payload, script, length):
            return dict(payload)

        def describe(self, operation):
            return "Scan a verse"

    data = {"a b": [1, -2.5e-9, [None, True], {}], "": "\x01\r", "_": [], "義": "", "n": "1"}
    add(public_layer(one, "Metres"), draft("metre", 0, 2, text=" way ", data=data))

    round_trip(work, out)

    assert_valid(out, shared)


def test_a_merge_with_what_lost_in_it(work, one, student, out):
    first, second = public_layer(one, "A"), public_layer(one, "B")
    retype(first, "常", "恆"), retype(second, "常", "恒"), retype(second, "恒", "衡")
    lost = merged([first, second], user=student)[0].disputes[0].operation.id
    both = merge_layers([first, second], user=student, drop=[lost])
    change(both, user=student, visibility="public")

    round_trip(work, out)

    assert "Merge of student/a at revision 1 and" in file_in(out, "a-b").read_text("utf-8")


def _page(line):
    return f"#+TITLE: 老子\n<pb:X_A_001-1a>¶\n{line}¶\n無名▸天地◂[fn::Or 萬物.]之始有名萬物之母¶\n"


@pytest.fixture
def changing(db, write):
    def load(line):
        return edition(load_files(write("leaf.txt", _page(line)))[0], "leaf")

    return load


def test_revisions_on_former_sources(changing, out):
    leaf = changing("道可道非常道名可名非常名")
    correct(leaf, "母", "毋")
    first, second = public_layer(leaf, "A"), public_layer(leaf, "B")
    (footnote,) = state_of(leaf.layers.get(name="footnotes"), leaf.text).standing
    add(first, draft("note", f"{footnote}:b", f"{footnote}:a", text="Indeed."))
    retype(first, "常", "恆恆"), retype(second, "始", "初初")
    # Each builds on the other.
    add(first, draft("note", f"{second.entries.get().key}:1", 19, text="B"), below=[second])
    add(
        second,
        draft("note", f"{first.entries.all().get(kind='correction').key}:1", 6, text="A"),
        below=[first],
    )
    leaf = changing("老子曰道可道非常道名可名非常名")
    correct(leaf, "曰", "云")
    leaf = changing("道可道非常道名可名非常名")

    work = round_trip(leaf.work, out)

    assert sorted(work.texts.values_list("version", flat=True)) == [1, 2, 3]


def test_a_later_export_adds_only_what_is_new(changing, out, tmp_path):
    leaf = changing("道可道非常道名可名非常名")
    correct(leaf, "母", "毋")
    copy, _ = load_files(export(leaf.work, out), work_id="Copy")
    first = current_layer(edition(copy, "leaf")).revisions.get()
    local = public_layer(edition(copy, "leaf"), "Local")
    retype(local, "始", "初")
    correct(leaf, "常", "恆")
    changing("老子曰道可道非常道名可名非常名")
    correct(leaf := changing("道可道非常道名可名非常名"), "名", "命")

    load_files(export(leaf.work, tmp_path / "later"), work_id="Copy")

    assert holdings(leaf.work).items() <= holdings(copy).items()
    assert current_layer(edition(copy, "leaf")).revisions.get(number=1) == first
    assert "天地之初" in text(edition(copy, "leaf"), local)


def test_a_layer_of_a_former_source_follows_the_present_one(changing, out):
    leaf = changing("道可道非常道名可名非常名")
    retype(layer := public_layer(leaf, "A"), "始", "初")
    export(leaf.work, out), layer.delete()
    leaf = changing("老子曰道可道非常道名可名非常名")

    load_files(file_in(out, "student")), load_files(file_in(out, "student"))

    layer = leaf.layers.get(role="loaded")
    assert layer.head == 2 and re.match("老子曰.*天地之初", text(leaf, layer))


def test_a_diverged_history_is_refused(work, one, out):
    correct(one, "常", "恆")
    copy, _ = load_files(export(work, out), work_id="Copy")
    correct(edition(copy, "one"), "母", "毋"), correct(one, "始", "初")
    retype(public_layer(one, "New"), "天", "萬")
    counts = rows()

    with pytest.raises(SourceError, match=r"one.current.xml, line \d+: .*diverged: revision 2"):
        load_files(export(work, out), work_id="Copy")

    assert rows() == counts


def test_the_krx_format_has_layers_only_if_the_work_has(work, one, out):
    create_layer(one, "Draft", user=person("student")), propose(one, "母", "毋", person("student"))
    assert not (export(work, out, format="krx") / "aux/layers").exists()
    correct(one, "常", "恆也")
    before = holdings(work)

    export(work, out, format="krx"), work.delete()

    assert holdings(load_files(out)[0]) == before


def test_one_edition_alone(work, one, out):
    correct(one, "常", "恆"), correct(edition(work, "two"), "眇", "妙")

    copy, _ = load_files(export(work, out, "--edition", "two"), work_id="Copy")

    assert [path.name for path in (out / "aux/layers").iterdir()] == ["two"]
    assert "以觀其妙" in text(copy.editions.get())


def _points(chosen, chance):
    passage = Texts([chosen]).passage(chosen.text, chosen.text.span)
    start = chance.randrange(len(passage))
    last = min(start + chance.choice([0, 0, 1, 3]), len(passage) - 1)

    def point(position, step, side):
        _, origin, offset = passage.numbering.written(position) or (
            "", "", passage.numbering.tp(position),
        )  # fmt: skip
        return f"{origin}:{offset + step}{side}".removeprefix(":")

    return point(start, 0, "r"), point(last, 1, "l")


def _something(chance, layers, professor):
    layer, other = chance.sample(layers, 2)
    user, below = layer.owner, [other] * (chance.random() < 0.3)
    layer.refresh_from_db()
    start, end = _points(stack(layer.edition, layer, *below), chance)
    tokens = chance.choices(["恆", "𠀀", "か\u3099", "&KR2791;"], k=chance.randint(0, 3))
    made = chance.choice([None, *layer.revisions.order_by("number")])
    match chance.randrange(12):
        case 0 | 1 | 2:
            add(layer, draft("correction", start, end, tokens=tokens), below=below)
        case 3 | 4:
            add(layer, draft("correction", chance.choice([start, end]), tokens=tokens), below=below)
        case 5:
            add(layer, draft("punctuation", end[:-1], after=chance.choice("，。")), below=below)
        case 6:
            add(layer, draft("note", start, end, text="注"), below=below)
        case 7 if keys := list(state_of(layer, layer.text).standing):
            host = chance.choice(keys)
            add(layer, draft("note", f"{host}:{chance.choice('b01')}", f"{host}:a", text="疏"))
        case 8 if made:
            revert(made, user=user, cascade=True)
        case 9 if made:
            restore(made, user=user)
        case 10:
            approve(submit(layer, user=user), user=professor)
        case 11 if layer.head and len(layers) < 5:
            layers.append(change(fork(layer, user=user), user=user, visibility="public"))


@pytest.mark.parametrize("seed", [*range(4), *long(*range(4, 12))])
def test_a_random_history(db, write, out, seed, monkeypatch):
    chance = random.Random(seed)
    monkeypatch.setattr("secrets.choice", random.Random(seed).choice)
    lines = ["道可道，非常𥞤。\n", "名可名，非常名。\n", "無名天地之始。\n"]
    work, _ = load_files(write("one.txt", "".join(lines)))
    one, professor = edition(work, "one"), person("professor", work)
    layers = [public_layer(one, name, owner=name) for name in "ab"]
    for step in range(60):
        if step == 40:
            load_files(write("one.txt", "".join(["老子曰：\n", *lines]).replace("天地", "萬物")))
            one.refresh_from_db()
        with suppress(Invalid):
            _something(chance, layers, professor)

    assert sum(layer.revisions.count() for layer in layers) > 20
    round_trip(work, out)


def evaluate(base, pointer):
    """How many characters come before it, by XPath and the counting that the base describes."""
    path, character = re.search(r"xpointer\((.*)/point\(\)\[(\d+)\]", pointer).groups()
    (text,) = base.xpath(path)
    parent = text.getparent()
    if parent.tag == "ab" and not text.is_tail:
        return int(character)
    earlier = list(parent.itersiblings(preceding=True))
    runs = [parent.getparent().text, *(each.tail for each in earlier)]
    sizes = [len("".join(run.split())) for run in runs if run]
    sizes += [each.tag == "g" for each in earlier + [parent] * text.is_tail]
    return sum(sizes) + int(character)


def assert_pointers_evaluate(layer, out, part):
    key = layer.edition.key
    base = without_namespace(out / f"aux/layers/{key}/{key}.base-1.xml")
    file = without_namespace(file_in(out, f"{key}.{part}"))
    operations = [stay.operation for step in steps_of(layer) for stay in step.added]
    assert operations
    for operation in operations[:: len(operations) // 20 + 1]:
        (element,) = file.xpath("//*[@xml:id=$id]", id=operation.id)
        ends = element.xpath("@from | @target")[0], element.xpath("@to | @targetEnd")[0]
        assert [evaluate(base, end) for end in ends] == [operation.first, operation.last]


@pytest.mark.parametrize("key", ["CH1a0918b_other", *long("CH8x3004_chant", "KR5c0057_tls")])
def test_the_laozi(laozi, shared, out, key):
    source, passage = edition(laozi, key), whole(laozi, key)
    chance = random.Random(0)
    places = [0, len(passage) - 1, *chance.sample(range(1, len(passage) - 1), 12)]
    places += [passage.chars.index("𥞤")] if key == "CH8x3004_chant" else []
    layer = public_layer(source, "Readings")
    add(layer, *(draft("correction", tp, tp + 1, text="𠀀") for tp in places))
    layer.refresh_from_db()

    export(laozi, out, "--edition", key)
    copy, _ = load_files(out, work_id="Copy")

    before = {k: v for k, v in holdings(laozi, texts=False).items() if key in (k, k[0])}
    assert holdings(copy, texts=False) == before
    assert_valid(out, shared)
    assert_pointers_evaluate(layer, out, "student")
    for name in ("footnotes", "emendations") if key == "CH1a0918b_other" else ():
        assert_pointers_evaluate(source.layers.get(name=name), out, name)


ODD = {
    "nothing": "<p>道可道非常道</p>",
    "repeated": '<pb n="1"/><lb n="1"/>道可<lb n="1"/>道<pb n="1"/><lb n="1"/>非常<cb n="b"/>道',
    "unquotable": '道<pb n="a\'b &quot;c#%"/>可<lb/>道<lb n=") x"/>非<pb/>「常」道<pb n="9"/>',
    "long tokens": '<pb n="1"/><lb n="1"/>葛\U000e0100<g ref="#x">[車*犬]</g>𥞤，abc か\u3099□道',
}


@pytest.mark.parametrize("body", ODD.values(), ids=ODD)
def test_every_gap_of_an_odd_text_has_a_pointer(db, write, out, shared, body):
    source = write("odd.xml", f'<TEI><text xml:lang="lzh"><body>{body}</body></text></TEI>')
    work, _ = load_files(source)
    layer = public_layer(odd := edition(work, "odd"), "Gaps")
    gaps = [f"{gap}{side}" for gap in range(odd.text.length + 1) for side in "lr"]
    add(layer, *(draft("location", gap) for gap in gaps))
    layer.refresh_from_db()

    assert_pointers_evaluate(layer, export(work, out), "student")
    round_trip(work, out)
    assert_valid(out, shared)


def test_through_the_commands(new_site, write, out):
    first, second = new_site(), new_site()
    first.krx("load", write("omen.txt", "omen"), write("a001.xml", RESTORED))
    first.krx("export", "omen", "--format", "layers", "--out", out)

    assert "layer of omen.a001." in second.krx("load", out)
    assert second.krx("text", "omen", "omen", "--layer", "a001").strip() == "automen"


RESTORED = """<TEI><text><body><p><app xml:id="b1"
from="omen#xpointer(//lb[n='1']/following::text()[1]/point()[0])"><rdg>aut</rdg></app>
</p></body></text></TEI>"""
