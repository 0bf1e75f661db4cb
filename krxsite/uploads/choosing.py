"""Decides what in an upload would be given to `krx load`."""

from pathlib import Path

from editions.formats.files import natural_order
from editions.formats.git import is_bundle
from editions.formats.glances import head_of, root_in
from editions.formats.manifest import MANIFEST_ROOTS
from editions.formats.nexus_files import NEXUS_ROOTS


def sources_in(root: Path) -> list[str]:
    entries = sorted(root.iterdir(), key=lambda entry: natural_order(entry.name))
    kinds = {entry: _root_element(entry) for entry in entries}
    if any(kind in MANIFEST_ROOTS for kind in kinds.values()):
        # The rest are the files that the manifest lists.
        entries = [entry for entry in entries if kinds[entry] in (*MANIFEST_ROOTS, *NEXUS_ROOTS)]
    return [_unwrapped(entry).relative_to(root).as_posix() for entry in entries]


def _unwrapped(path: Path) -> Path:
    """Without the folders that hold nothing but one folder or one bundle."""
    while path.is_dir():
        first, *others = path.iterdir()
        if others or not (first.is_dir() or is_bundle(first)):
            break
        path = first
    return path


def _root_element(path: Path) -> str:
    if path.suffix.lower() != ".xml" or not path.is_file():
        return ""
    return root_in(head_of(path))[0]
