// An image that is elsewhere may be out of reach.

for (const image of document.querySelectorAll(".thumbnails img")) {
  const excuse = () => image.replaceWith("The image could not be loaded.");
  if (image.complete && image.currentSrc && !image.naturalWidth) excuse();
  else image.addEventListener("error", excuse);
}
