"""Reads page images with the `ocr` extra."""
