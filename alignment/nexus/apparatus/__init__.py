"""Generates an apparatus from the stored alignments, and keeps it as a layer."""
