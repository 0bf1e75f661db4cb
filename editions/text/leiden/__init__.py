"""Leiden signs: what they say, where they stand, and how they are printed and typed."""
