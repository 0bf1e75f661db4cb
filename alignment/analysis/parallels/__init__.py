"""Reuse across the works of the library."""
