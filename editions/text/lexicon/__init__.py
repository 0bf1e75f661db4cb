"""What the lexicon's articles hold, and how a word is found in its phrase."""
