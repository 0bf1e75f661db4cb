"""The API of the Kanseki Repository."""
