"""What a TEI document says about itself."""

from collections.abc import Iterable

from editions.formats.records import Description, Statement
from editions.formats.xml import XML_LANG, Element, children, name_of, text_of


def about_of(root: Element) -> Description:
    statement = root.find("{*}teiHeader/{*}fileDesc/{*}titleStmt")
    if statement is None:
        return Description()
    persons = [
        Statement(kind="resp", text=text, attributes={"role": person.get("role", name_of(person))})
        for person in children(statement, "author", "editor")
        if (text := text_of(person))
    ]
    # The series may be named first, and the work itself only then.
    titles = sorted(
        children(statement, "title"), key=lambda title: title.get("level") in ("s", "j")
    )
    return Description(title=text_of(titles[0] if titles else None), creation=persons)


def language_of(root: Element) -> str:
    """The header's word outranks the elements': TLS marks its Latin segments as English."""
    for path in ("{*}teiHeader//{*}sourceDesc//{*}lang", "{*}text", ".//{*}body", ".//{*}seg"):
        if (element := root.find(path)) is not None and (language := element.get(XML_LANG)):
            return language
    return ""


def sample_of(roots: Iterable[Element]) -> str:
    """Some of the text, without the header, which is often in another language."""
    sample = ""
    for root in roots:
        parts = [child for child in root if name_of(child) not in ("", "teiHeader")]
        sample += (root.text or "") + "".join(map(_beginning, parts))
        if len(sample) > 5000:
            break
    return sample


def _beginning(element: Element) -> str:
    return " ".join(str(element.xpath("substring(string(), 1, 100000)")).split())[:20_000]
