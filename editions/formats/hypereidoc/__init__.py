"""Layers as TEI with the pointers of HypereiDoc. docs/layer-files.md has the format."""
