"""Layers on their way out of the site and into it."""
