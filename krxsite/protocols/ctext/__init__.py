"""The JSON API of the Chinese Text Project."""
