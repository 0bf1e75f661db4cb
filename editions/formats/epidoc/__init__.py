"""EpiDoc: TEI whose `div` of the type `edition` has the text with its Leiden signs."""
