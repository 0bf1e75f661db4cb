"""Distributed Text Services 1.0."""
