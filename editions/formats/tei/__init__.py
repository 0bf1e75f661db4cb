"""TEI: ordinary, CBETA's, and the flat TEI that an edition is published in."""

from editions.formats.tei.documents import read_tei

__all__ = ["read_tei"]
