"""The files of the Thesaurus Linguae Sericae, but for its texts, which are read as any TEI."""
