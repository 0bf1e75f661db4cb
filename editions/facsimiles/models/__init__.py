from editions.facsimiles.models.glyphs import Census, Glyph, Occurrence
from editions.facsimiles.models.pages import TRANSCRIBED, Facsimile, Illustration, Page

__all__ = ["TRANSCRIBED", "Census", "Facsimile", "Glyph", "Illustration", "Occurrence", "Page"]
