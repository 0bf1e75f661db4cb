"""XInclude, confined to the files of one edition."""

import posixpath
from urllib.parse import unquote

from editions.formats.files import File, Tree, inside, read_file
from editions.formats.problems import SourceError
from editions.formats.xml import Element, children, parse

INCLUDE = "{http://www.w3.org/2001/XInclude}include"


def included_name(include: Element, file: File) -> str:
    """Empty for a file that lies elsewhere, if the include has a fallback."""
    href = include.get("href", "")
    name = inside(posixpath.dirname(file.name), unquote(href))
    if not href or name is None:
        if fallback_of(include) is not None:
            return ""
        cause = f"the include of {href!r} does not name a file inside the edition's folder"
        raise SourceError(file.origin, cause, include.sourceline)
    return name


def fallback_of(include: Element) -> Element | None:
    return next(children(include, "fallback"), None)


def with_includes(tree: Tree, folder: str, names: list[str]) -> list[File]:
    """The named files and all that they include: first those that nothing includes."""
    files = {name: read_file(tree, folder, name) for name in names}
    included: dict[str, None] = {}
    waiting = list(files.values())
    for file in waiting:
        for include in parse(file).iter(INCLUDE):
            name = included_name(include, file)
            if name not in files:
                if name and tree.is_file(posixpath.join(folder, name)):
                    files[name] = read_file(tree, folder, name)
                    if include.get("parse") != "text":
                        waiting.append(files[name])
                elif fallback_of(include) is None:
                    cause = f"the included file {name} does not exist"
                    raise SourceError(file.origin, cause, include.sourceline)
                else:
                    continue
            included[name] = None
    return [files[name] for name in [*(n for n in files if n not in included), *included]]
