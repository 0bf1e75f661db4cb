"""Settings of the public APIs."""
