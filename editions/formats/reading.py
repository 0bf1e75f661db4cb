"""What every reader of an edition is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field

from editions.formats.files import File
from editions.formats.problems import Warnings
from editions.formats.records import Description, EditionRecord
from editions.formats.source_layers import SourceLayers
from editions.text.passage import Passage
from editions.text.tokens import Script


@dataclass
class Reading:
    edition: EditionRecord
    warnings: Warnings = field(default_factory=Warnings)
    on_file: Callable[[File], None] = lambda file: None
    # As the first release read TEI, with no apparatus or signs. Its exports have layers on that.
    plain_tei: bool = False


@dataclass
class ReadText:
    text: Passage
    script: Script
    about: Description = field(default_factory=Description)  # from the source's own header
    language: str = ""
    properties: dict[str, str] = field(default_factory=dict)
    layers: SourceLayers = field(default_factory=SourceLayers)
