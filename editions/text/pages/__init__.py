"""Where text stands on the image of a page."""
