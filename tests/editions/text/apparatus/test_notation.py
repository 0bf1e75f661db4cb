import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.apparatus.notation import NotationError, find_entries, parse_entry, print_entry
from editions.text.tokens import Script

HAN, LATIN = Script.HAN, Script.ALPHABETIC


def said(entry):
    return {" ".join(each.witnesses): each.text for each in entry.readings}


@pytest.mark.parametrize(
    ("note", "lemma", "readings"),
    [
        ("辨＝辯【宋】＊", "辨", {"宋": "辯"}),
        ("〔長安〕－【宋】", "長安", {"宋": ""}),
        ("奘＋（奉詔）【三】", "奘", {"宋 元 明": "奘奉詔"}),
        ("（佛）＋言【三】下同", "言", {"宋 元 明": "佛言"}),
        ("舒槃＝優婆【宋】，優波【元】【明】", "舒槃", {"宋": "優婆", "元 明": "優波"}),
        ("戒＋（供敬）【宋】，（不敬）【元】", "戒", {"宋": "戒供敬", "元": "戒不敬"}),
        ("是時＝時為【宋】，〔是〕－【聖】", "是時", {"宋": "時為", "聖": "時"}),
        ("〔中有…所〕八字－【聖】", "中有一人，來至我所", {"聖": ""}),
        ("（（先夢…焉））五字＝（（誕師於））三字【宮】", "先夢而生焉", {"宮": "誕師於"}),
        ("第二分…十一＝長阿含第二分…十一【宋】", "第二分經第十一", {"宋": "長阿含第二分經第十一"}),
        ("二合∞嗢【宋】", "二合嗢", {"宋": "嗢二合"}),
        ("＋（光明皇后願文）【聖】", "", {"聖": "光明皇后願文"}),
        ("拘樓孫＝拘留孫【宋】～Kakusandha.", "拘樓孫", {"宋": "拘留孫"}),
        ("24. Samanta-mukha.，〔經〕－【明】", "經", {"明": ""}),
        ("反＝切下同【明】", "反", {"明": "切下同"}),
        ("幖＝摽【宋】＊，【宮】", "幖", {"宋": "摽", "宮": "摽"}),
        ("（長）＋第【宋】，〔經〕－【宋】【元】", "第四經", {"宋": "長第四", "元": "第四"}),
        ("伎樂＝唱妓（【宋】伎）【三】", "伎樂", {"元 明": "唱妓", "宋": "唱伎"}),
        ("而字元本缺", "而", {"元": ""}),
        ("唐【大】，〔－〕【宋】", "唐", {"宋": ""}),
        ("〔－〕【宋】◎", "唐", {"宋": ""}),
        ("唐＝大【宋】，◎【元】", "唐", {"宋": "大"}),
        ("〔－〕【大】，經【宋】＊【元】＊", "", {"宋 元": "經"}),
        ("[口*栗]=&CB01233;[宋]", "[口*栗]", {"宋": "&CB01233;"}),
        ("[中有...所]-[宋][元]*", "中有一人來至我所", {"宋 元": ""}),
        ("奘 + (奉詔) A B, (奉) C", "奘", {"A B": "奘奉詔", "C": "奘奉"}),
        ("常＝恆【麗-CB】", "常", {"麗-CB": "恆"}),
    ],
)
def test_a_note_gives_its_witnesses_their_readings(note, lemma, readings):
    assert said(parse_entry(note, lemma)) == readings


@pytest.mark.parametrize(
    ("note", "lemma", "small", "notes"),
    [
        ("枳＋（音祇）夾註【元】", "枳", (), ((1, 3),)),
        ("（丁以反）細註＋十【宋】", "十", (), ((0, 3),)),
        ("三＋（莎訶）本文【宋】", "三", {0}, ((0, 1),)),
        ("輕＝八細註【宮】", "輕", (), ((0, 1),)),
        ("重聲二字宮本作本文", "重聲", {0, 1}, ()),
        ("輕＝八【宮】", "輕", {0}, None),
    ],
)
def test_a_note_says_what_is_in_small_type(note, lemma, small, notes):
    assert parse_entry(note, lemma, small=small).readings[0].notes == notes


def test_what_a_witness_only_notes_is_not_its_text():
    entry = parse_entry("涇＝流ヵ【丙】，經ィ【丙】，◎", "涇")

    assert [each.type for each in entry.readings] == ["correctionRemark", "variantRemark"]
    assert (entry.reading_of("丙"), entry.note) == (None, "◎")


@pytest.mark.parametrize(
    ("note", "at", "cause"),
    [
        ("〔唐－【宋】", 0, "not closed"),
        ("唐＋（大〕【宋】", 2, "not closed"),
        ("唐〕－【宋】", 1, "closes none"),
        ("唐＝大【宋", 3, "not closed"),
        ("唐＝大【宋】，〔漢〕－【元】", 7, "no “漢”"),
        ("唐＝大【宋】唐＝太【元】", 7, "comma"),
        ("唐＝【宋】", 2, "no character"),
        ("唐＝大…國【宋】", 0, "in full"),
        ("唐＝大【宋】，太【宋】", 7, "another reading"),
        ("此序依宋元明三本ニ依テ載ス", 0, "no witness"),
        ("", 0, "no witness"),
    ],
)
def test_what_cannot_be_parsed_is_refused_with_its_place(note, at, cause):
    with pytest.raises(NotationError, match=f"At character {at + 1} .*{cause}"):
        parse_entry(note, "唐")


def test_a_note_finds_its_lemmas_in_a_phrase():
    found = find_entries(
        "〔大〕－【明】，善無畏＝輸波迦羅【宋】，無＝无【元】", "大唐三藏善無畏譯無"
    )

    assert [(each.span.start, each.span.end, said(each.entry)) for each in found] == [
        (0, 1, {"明": ""}),
        (4, 7, {"宋": "輸波迦羅", "元": "善无畏"}),
    ]


def test_words_that_occur_twice_need_a_star():
    found = find_entries("常＝恆【甲】＊【乙】", list("非常道非常名"))

    assert [(each.span.start, said(each.entry), each.starred) for each in found] == [
        (1, {"甲 乙": "恆"}, True),
        (4, {"甲": "恆"}, True),
    ]
    with pytest.raises(NotationError, match="occurs 2 times"):
        find_entries("常＝恆【甲】", "非常道非常名")


def test_a_western_note_finds_whole_words():
    note = "the A] this very B mss; om. C : add. old D; all praem. E"

    (found,) = find_entries(note, "then the way", LATIN, sigla=["mss"])

    assert (found.span.start, found.entry.witnesses) == (4, ("A",))
    assert said(found.entry) == {"B mss": "this very", "C": "", "D": "the old", "E": "all the"}


@pytest.mark.parametrize(
    ("note", "lemma", "script"),
    [
        ("舒槃＝優婆【宋】，優波【元】【明】", "舒槃", HAN),
        ("奘＋（奉詔）夾註【三】，（唐）＋奘【宮】", "奘", HAN),
        (
            "〔中有…禮足〕十二字－【聖】，〔中有…禮足〕十二字闕【敦】",
            "中有一人來至我所頭面禮足",
            HAN,
        ),
        ("無名∞天地【甲】", "無名天地", HAN),
        ("arma virum] arma A B; om. C; add. que D", "arma virum", LATIN),
    ],
)
def test_an_entry_is_printed_as_an_editor_writes_it(note, lemma, script):
    assert print_entry(parse_entry(note, lemma, script), lemma, script) == note


# With the words that the notations use themselves.
UNITS = {
    HAN: [*"道可非常三字本文夾註下同闕ィ", "[口*栗]", "&CB01233;", "葛\U000e0100", "𠀀"],
    LATIN: ["arma", "virum", "A", "B2", "om", "add.", "cett.", "don't", "λόγος,", "ἐν;", "[et]"],
}


@st.composite
def entries(draw, script):
    words = st.lists(st.sampled_from(UNITS[script]), max_size=14)
    lemma, readings = draw(words), []
    sigla = draw(st.permutations(["宋", "元", "明", "A", "B2", "麗-CB", "T01:宋", "wangbi"]))
    for n in range(draw(st.integers(1, 4))):
        new, cut = draw(words), draw(st.integers(0, len(lemma)))
        units = draw(
            st.sampled_from([new, [], lemma + new, new + lemma, lemma[cut:] + lemma[:cut]])
        )
        kinds = ["", "", "variantRemark", "correctionRemark", *["lacuna"] * (not units)]
        notes = None
        if script is HAN and units and draw(st.booleans()):
            edges = sorted(draw(st.sets(st.integers(0, len(units)), max_size=4)))
            notes = tuple(zip(edges[::2], edges[1::2], strict=False))
        witnesses = tuple(sigla[2 * n : 2 * n + draw(st.integers(1, 2))])
        text = ("" if script is HAN else " ").join(units)
        readings.append(VariantReading(witnesses, text, notes, draw(st.sampled_from(kinds))))
    return ("" if script is HAN else " ").join(lemma), ApparatusEntry(tuple(readings))


@pytest.mark.parametrize("script", Script)
@settings(max_examples=150)
@given(data=st.data())
def test_what_is_printed_parses_to_the_same_readings(script, data):
    lemma, entry = data.draw(entries(script))

    parsed = parse_entry(print_entry(entry, lemma, script), lemma, script, sigla=entry.sigla)

    def essence(entry):
        return [(r.witnesses, r.scanned(script).tokens, r.notes, r.type) for r in entry.readings]

    assert essence(parsed) == essence(entry)


@pytest.mark.parametrize("script", Script)
@settings(max_examples=300)
@given(note=st.text("道可A om.]＝－＋＊…∞◎〔〕（）【】，～“夾註三字本", max_size=14))
def test_any_note_gives_entries_or_a_refusal(script, note):
    try:
        found = find_entries(note, "道可A", script)
    except NotationError as error:
        assert 0 <= error.at <= len(note)
    else:
        assert any(each.entry.readings for each in found)
