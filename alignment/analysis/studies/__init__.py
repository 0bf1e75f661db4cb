"""The text tools' working copies: how they are made, and how analyses are run on them."""
