"""Finds the passages that different texts share."""
