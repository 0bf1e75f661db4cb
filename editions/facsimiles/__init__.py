"""Page images, their text, illustrations and unencoded characters."""
