"""Page images in the browser, the API and the commands."""
