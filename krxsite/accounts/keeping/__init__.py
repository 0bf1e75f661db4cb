"""What users keep: bookmarks and collections."""
