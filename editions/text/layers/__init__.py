"""HypereiDoc's model: layers of operations over a base text that never changes."""
