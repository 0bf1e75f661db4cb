"""Page images, and the files that list or describe them."""
