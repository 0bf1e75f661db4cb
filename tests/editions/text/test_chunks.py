import json
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from editions.text.chunks import CHUNK_SIZE, chunk_numbers, pack_text, unpack
from editions.text.passage import Passage
from editions.text.span import Span
from tests.support.texts import read

PAGE = """<pb:W_T_{}a>¶
** 體道第一¶
道可道(謂經術政/教之道也)非𠀀道&KR0001;¶
名可名[fn::注]，非常名。¶
"""
TEXT = read("".join(map(PAGE.format, range(200))))
CHUNKS = list(pack_text(TEXT))
positions = st.integers(0, len(TEXT)) | st.sampled_from([CHUNK_SIZE - 1, CHUNK_SIZE, len(TEXT)])


def test_chunks_join_to_the_whole_text():
    assert len(CHUNKS) == 3
    assert Passage.join([unpack(chunk) for chunk in CHUNKS]) == TEXT


@given(st.lists(positions, min_size=2, max_size=2, unique=True))
def test_any_span_unpacks_as_a_slice_of_the_text(ends):
    span = Span(*sorted(ends))

    parts = [unpack(CHUNKS[number], span) for number in chunk_numbers(span)]

    assert Passage.join(parts) == TEXT.slice(span)


def test_the_stored_format_stays_readable():
    sparse = [[[1], ["&KR1;"]], [[0], ["「"]], [[1], ["」"]], [[], []]]
    marks = [[0], ["phrase"], ["p1"], [""], [0], [""]]
    stored = zlib.compress(json.dumps([1, 0, "道〓", "pn", sparse, marks, []]).encode())

    passage = unpack(stored)

    assert (passage.text(), passage.roles, passage.phrases()[0].id) == ("「道&KR1;」", "pn", "p1")


def test_a_later_format_is_refused_by_name():
    with pytest.raises(ValueError, match="format 99"):
        unpack(zlib.compress(b"[99]"))
