import pytest

from editions.formats.problems import SourceError
from editions.formats.records import Format
from editions.formats.token_files import write_tokens
from tests.support.texts import KRX, read

TOKENS = f"""<tList {KRX} ed="t"><tg>
<pb n="W_t_001-1a"/><lb n="1"/>
<t tp="0" n="a" role="h" p="「" ruby="みち" position="right">道</t>
<t tp="1" n="a" role="p" f="，" kundokuten="レ">可</t>
<t tp="2" n="b" role="n" cp="131072"/>
<t tp="3" n="b" role="p">$KR0001;</t>
</tg></tList>"""


def test_every_attribute_of_a_token_is_read():
    assert list(read(TOKENS, Format.TOKENS).tokens()) == [
        (0, "道", "h", "「", "", {"ruby": "みち", "position": "right"}),
        (1, "可", "p", "", "，", {"kundokuten": "レ"}),
        (2, "𠀀", "n", "", "", {"cp": "131072"}),
        (3, "&KR0001;", "p", "", "", {}),
    ]


def test_written_tokens_read_back_the_same():
    text = read(TOKENS, Format.TOKENS)

    again = read("".join(write_tokens("t", 0, text)), Format.TOKENS)

    assert list(again.tokens()) == list(text.tokens())
    assert again.phrases() == text.phrases()


def test_a_repeated_position_is_refused():
    with pytest.raises(SourceError, match='line 4: tp="0" is repeated'):
        read(TOKENS.replace('tp="1"', 'tp="0"'), Format.TOKENS)


def test_the_published_token_files_load(shared):
    path = shared / "corpora/laozi/aux/tok/KR5c0057_tls-tok-0000.xml"

    assert read(path.read_bytes(), Format.TOKENS).chars[3:9] == "道可道非恒道"
