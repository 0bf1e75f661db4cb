"""Writes an apparatus from the alignments of a base text with its witnesses."""
