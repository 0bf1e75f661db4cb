// Not every browser opens the folded entry that a link leads to.

function unfold() {
  const entry = document.getElementById(location.hash.slice(1))?.closest("details");
  if (!entry) return;
  entry.open = true;
  entry.scrollIntoView();
}

addEventListener("hashchange", unfold);
unfold();
