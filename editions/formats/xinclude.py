"""XInclude, confined to the files of one edition."""

import posixpath
from collections.abc import Callable
from urllib.parse import unquote

from editions.formats.files import File, Tree, inside, read_file
from editions.formats.problems import SourceError
from editions.formats.xml import Element, children, name_of, parse

INCLUDE = "{http://www.w3.org/2001/XInclude}include"


def included_name(include: Element, file: File) -> str:
    """Empty for a file that lies elsewhere, if the text can do without it."""
    href = include.get("href", "")
    name = inside(posixpath.dirname(file.name), unquote(href))
    if not href or name is None:
        if _is_dispensable(include):
            return ""
        cause = f"the include of {href!r} does not name a file inside the edition's folder"
        raise SourceError(file.origin, cause, include.sourceline)
    return name


def fallback_of(include: Element) -> Element | None:
    return next(children(include, "fallback"), None)


def _is_dispensable(include: Element) -> bool:
    """Projects include their shared lists in each header, and publish documents without them."""
    in_header = any(name_of(each) == "teiHeader" for each in include.iterancestors())
    return in_header or fallback_of(include) is not None


def with_includes(
    tree: Tree,
    folder: str,
    names: list[str],
    on_parsed: Callable[[File, Element], None] = lambda file, root: None,
) -> list[File]:
    """The named files and all that they include: first those that nothing includes."""
    files = {name: read_file(tree, folder, name) for name in names}
    included: dict[str, None] = {}
    waiting = list(files.values())
    for file in waiting:
        on_parsed(file, root := parse(file))
        for include in root.iter(INCLUDE):
            name = included_name(include, file)
            if name not in files:
                if name and tree.is_file(posixpath.join(folder, name)):
                    files[name] = read_file(tree, folder, name)
                    if include.get("parse") != "text":
                        waiting.append(files[name])
                elif not _is_dispensable(include):
                    cause = f"the included file {name} does not exist"
                    raise SourceError(file.origin, cause, include.sourceline)
                else:
                    continue
            included[name] = None
    return [files[name] for name in [*(n for n in files if n not in included), *included]]
