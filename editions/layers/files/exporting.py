"""Writes layers to files, with the texts that they lie on."""

import copy
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

from editions.formats.hypereidoc import names
from editions.formats.hypereidoc.base_writer import write_base
from editions.formats.hypereidoc.layer_writer import write_layer
from editions.formats.problems import Warnings
from editions.layers.files.describing import Describer
from editions.layers.files.histories import Histories, companions
from editions.layers.files.naming import Version
from editions.layers.models import Layer
from editions.library.contents import divisions_of
from editions.library.export import export_manifest, write_file
from editions.library.models import Edition, User, Work
from editions.library.passages import read_whole

_LEFT_OUT = "left out {:,} of its operations, for building on a layer that is not public"


def export_layers(
    work: Work,
    editions: list[Edition],
    out: Path,
    report: Callable[[Edition], object],
    warnings: Warnings,
) -> None:
    """The public layers, and the manifest with the sources, which give the same texts again."""
    for edition in editions:
        _export_edition(edition, out, warnings)
        report(edition)
    export_manifest(work, editions, divisions_of(work, None), out)


def export_own_layers(editions: list[Edition], out: Path, warnings: Warnings) -> None:
    """For an export in another format, whose manifest they stand beside."""
    for edition in filter(_has_own_layers, editions):
        _export_edition(edition, out, warnings)


def _has_own_layers(edition: Edition) -> bool:
    """Public ones, with more than a load of its source would give."""
    layers = edition.layers.public().exclude(role=Layer.Role.SOURCE)
    return layers.exclude(role=Layer.Role.CURRENT, head=0).exists()


def _export_edition(edition: Edition, out: Path, warnings: Warnings) -> None:
    layers = list(edition.layers.public())
    describer = Describer(edition, Histories(layers, layers))
    folder, used = out / names.folder_of(edition.key), set()
    for layer in layers:
        record = describer.layer(layer)
        write_file(folder / record.file, write_layer(record))
        used.update(record.bases)
        if omitted := sum(revision.omitted for revision in record.revisions):
            warnings.add(f"{edition}, layer {layer.name}", _LEFT_OUT.format(omitted))
    for version in (each for each in describer.versions.values() if each.record in used):
        chunks = read_whole(version.text, kinds=())
        base = write_base(edition.title, edition.key, version.record, version.grid, chunks)
        write_file(folder / version.record.file, base)
        if version.text != edition.text:
            _export_former(edition, version, out)


def _export_former(edition: Edition, version: Version, out: Path) -> None:
    former = copy.copy(edition)
    former.text = version.text
    declared = version.text.sources.latest().header.get("declared", {})
    former.language = declared.get("language", edition.language)
    former.tokenmap = declared.get("tokenmap", edition.tokenmap)
    folder = out / names.former_folder(edition.key, version.text.version)
    export_manifest(edition.work, [former], [], folder)


def remove_exported(edition: Edition, out: Path) -> None:
    """Of an earlier export, which may have a layer that is no longer public."""
    for path in (out / names.folder_of(edition.key)).glob(f"{edition.key}.*"):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()


def layer_as_tei(layer: Layer, user: User) -> tuple[str, Iterator[str]]:
    """The name and the content of its file. The caller has checked that the user may see it."""
    histories = Histories([layer], companions(layer, user))
    record = Describer(layer.edition, histories).layer(layer)
    return record.file, write_layer(record)
