"""A small catalogue in the form of Kanripo's."""

from editions.library.loading import load
from tests.support.texts import tei


def entry(heading, *persons, **properties):
    def drawer(values):
        lines = "".join(f":{name}: {value}\n" for name, value in values.items())
        return f":PROPERTIES:\n{lines}:END:\n"

    named = "".join(f"***** {name}\n{drawer(values)}" for name, values in persons)
    return f"*** {heading}\n{drawer(properties)}" + (f"**** 人物\n{named}" if persons else "")


def class_file(heading, *entries):
    return f"# -*- mode: org; -*-\n** {heading}\n{''.join(entries)}"


XUANZANG = "玄奘", {"FUNCTION": "譯", "DATES": "602 - 664", "HAO": "三藏法師"}
WISDOM = class_file(
    "KR6c ZB6c 般若部類",
    entry("KR6c0001 大般若波羅蜜多經-唐-玄奘", XUANZANG, CBETA_ID="T05n0220"),
    entry("KR6c0023 金剛般若波羅蜜經-姚秦-鳩摩羅什", RELATED="T05n0220-9@經", GENRE="經"),
    entry(
        "KR6c0128 般若波羅蜜多心經-唐-玄奘",
        XUANZANG,
        CBETA_ID="T08n0251",
        RELATED="T33n1710@疏, T99n9999@疏",
    ),
    entry("KR6c0137 幽贊-唐-窺基", CBETA_ID="T33n1710"),
    entry("KR6c0150 般若波羅蜜多心經略疏--"),
)


def load_files(*paths, **options):
    return [each.work for each in load(list(map(str, paths)), **options)]


def headed(statement="", more="", body="觀自在菩薩"):
    """TEI with these elements in its title statement, and more in its header."""
    described = f"<fileDesc><titleStmt>{statement}</titleStmt></fileDesc>"
    return tei(f"<p>{body}</p>", f"<teiHeader>{described}{more}</teiHeader>")
