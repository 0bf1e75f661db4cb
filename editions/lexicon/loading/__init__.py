"""Loads TLS's files: the lexicon, annotations and translations."""
