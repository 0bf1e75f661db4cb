"""Finds substrings among the keys of tokens. docs/search.md says what counts as a hit."""
