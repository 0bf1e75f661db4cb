"""An edition with chosen layers, fixed for publication. Writers need nothing else."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from editions.formats.files import File
from editions.formats.records import Description, Format
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.placing import PlacedEntry, witnesses_among
from editions.text.apparatus.sigla import Witness
from editions.text.excerpts import Excerpts
from editions.text.glyphs import Likeness
from editions.text.layers.kinds.ordering import Leaf
from editions.text.layers.operations import Operation
from editions.text.passage import Passage
from editions.text.span import Span
from editions.text.tokens import Script


class FrozenLayer(NamedTuple):
    name: str
    title: str
    revision: int


class Annotation(NamedTuple):
    span: Span  # in the frozen text; empty for a mark in a gap
    operation: Operation
    layer: str  # its name


@dataclass
class Frozen:
    id: str  # the edition's
    title: str
    text: Passage  # all of it, from 0; its `numbering` says where it differs from the base
    script: Script
    language: str = ""
    work: str = ""
    work_title: str = ""
    about: Description = field(default_factory=Description)
    witness: str = ""  # the siglum, if this is a witness's text; it then has no apparatus
    layers: list[FrozenLayer] = field(default_factory=list)
    annotations: list[Annotation] = field(default_factory=list)  # by their spans
    leaves: list[Leaf] = field(default_factory=list)  # the text in the order of reading
    source_format: Format = Format.PLAIN
    source_files: Callable[[], list[File]] = list
    glyphs: dict[str, Likeness] = field(default_factory=dict)  # unencoded characters, by name

    def of_kind(self, kind: str) -> list[Annotation]:
        return [each for each in self.annotations if each.operation.kind == kind]

    @cached_property
    def entries(self) -> list[PlacedEntry]:
        return entries_among(self.annotations, self.script, Excerpts([self.text]))

    @cached_property
    def witnesses(self) -> list[Witness]:
        """Those that are declared, then any other that an entry names."""
        declared = witnesses_among(each.operation for each in self.annotations)
        named = dict.fromkeys(siglum for each in self.entries for siglum in each.entry.sigla)
        known = {each.siglum for each in declared}
        return declared + [Witness(siglum) for siglum in named if siglum not in known]
