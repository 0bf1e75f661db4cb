"""Outside tools that users add to their reader. The site only ever links to them."""
