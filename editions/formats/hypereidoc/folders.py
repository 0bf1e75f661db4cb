"""Finds the layers beside a manifest, and the former sources that they lie on."""

import posixpath

from editions.formats.files import Tree, names_ending, read_file
from editions.formats.hypereidoc import names
from editions.formats.hypereidoc.layer_reader import read_layer
from editions.formats.hypereidoc.records import BaseRecord, LayerRecord
from editions.formats.locations import Clones, fetch_files
from editions.formats.manifest import read_manifest
from editions.formats.problems import SourceError, Warnings
from editions.formats.records import EditionRecord

_MANIFEST = "Manifest.xml"


def layers_beside(
    edition: EditionRecord, tree: Tree, clones: Clones, warnings: Warnings, home: str
) -> list[LayerRecord]:
    """Below the folder `home`. It also gives the edition its `version` and its `former` texts."""
    folder = posixpath.join(home, names.folder_of(edition.id))
    files = [n for n in names_ending(tree, folder, ".xml") if names.base_version(n) is None]
    layers = [read_layer(read_file(tree, folder, name), warnings) for name in files]
    for layer in layers:
        layer.editions = [edition.id]
    bases = {base.version: base for layer in layers for base in layer.bases if base.digest}
    for version in sorted(filter(None, bases)):
        former = posixpath.join(home, names.former_folder(edition.id, version))
        if tree.is_file(f"{former}/{_MANIFEST}"):
            edition.former.append(_former(bases[version], tree, former, clones, warnings))
        else:
            edition.version = bases[version]
    return layers


def _former(
    base: BaseRecord, tree: Tree, folder: str, clones: Clones, warnings: Warnings
) -> EditionRecord:
    file = read_file(tree, folder, _MANIFEST)
    found = [each for work in read_manifest(file, "former", warnings) for each in work.editions]
    if len(found) != 1:
        raise SourceError(file.origin, "the manifest of a former source lists just one edition")
    (edition,) = found
    edition.location, edition.version = f"{folder}/{edition.location}", base
    fetch_files(edition, tree, clones)
    return edition
