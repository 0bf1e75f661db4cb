// Everything here also works as plain links. This only spares the reader a page load.

import "./elsewhere.js";
import "./glyphs.js";
import "./keys.js";
import {
  closePane, firstInView, focus, makeTabStop, placeOf, reveal, rows, select, selected,
} from "./phrases.js";

function isInSight(element) {
  const box = element?.getBoundingClientRect();
  return box && box.bottom > 0 && box.top < innerHeight && box.right > 0 && box.left < innerWidth;
}

/** A link that changes the view keeps the selected phrase, or else the match or phrase in sight. */
function keepPlace(link) {
  const url = new URL(link.href);
  const row = selected() ?? firstInView();
  if (!row || (!selected() && url.searchParams.has("lit") && isInSight(lit))) return;
  const here = new URL(row.querySelector("th a").href).searchParams;
  for (const name of ["at", "phrase", "v"]) url.searchParams.delete(name);
  if (selected() || row !== rows[0] || document.querySelector(".turns [rel=prev]")) {
    url.searchParams.set(selected() ? "phrase" : "at", placeOf(row));
    url.searchParams.set("v", here.get("v"));
  }
  url.hash = selected() || row === rows[0] ? "" : row.id;
  link.href = url.href.replaceAll("%2C", ",").replaceAll("%40", "@");
}

document.addEventListener("click", (event) => {
  const { target } = event;
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
  const link = target.closest("a");
  if (link?.matches("[data-stays]")) return keepPlace(link);
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (link?.matches("#pane .close")) {
    event.preventDefault();
    return closePane();
  }
  if (link?.matches("#pane .cancel")) {
    event.preventDefault();
    delete link.closest(".editing").dataset.typed;
    return selected() ? select(selected()) : closePane();
  }
  const row = target.closest(".sheet tbody tr[id]");
  const isCopying = !link && !getSelection().isCollapsed;
  if (!row || link?.matches(".fn, .folded, .provenance a, .rendering a") || isCopying || target.closest(".writable")) return;
  event.preventDefault();
  if (!(target.closest("[data-t]") && document.querySelector("#pane .lexicon-panel"))) select(row);
});

document.addEventListener("htmx:afterSettle", ({ target }) => {
  target.closest(".panel")?.querySelector("[aria-current]")?.scrollIntoView({ block: "center" });
});

// A mouse has no wheel for going sideways.
const frame = document.querySelector(".vertical .frame");
frame?.addEventListener("wheel", (event) => {
  const main = frame.parentElement;
  if (event.ctrlKey || event.deltaX || main.scrollHeight > main.clientHeight) return;
  event.preventDefault();
  frame.scrollBy(-event.deltaY, 0);
});

// After a key has turned the page, the fragment says where to go on.
const arrival = location.hash.match(/^#(first|last)(-open)?$/);
const lit = location.hash ? null : (selected() ?? document).querySelector("mark.lit");
makeTabStop(selected() ?? rows[0]);
if (arrival) {
  history.replaceState(null, "", location.pathname + location.search);
  (arrival[2] ? select : focus)(rows.at(arrival[1] === "first" ? 0 : -1));
} else if (location.hash.match(/^#t[0-9]+$/) && !document.querySelector(location.hash)) {
  // A chapter can begin in the middle of a line.
  reveal(rows.findLast((row) => +placeOf(row) <= +location.hash.slice(2)) ?? rows[0], "start");
} else if (lit) {
  makeTabStop(selected() ?? lit.closest("tr"));
  const show = () => {
    document.querySelector("#pane mark.lit")?.scrollIntoView({ block: "center" });
    lit.scrollIntoView({ block: "center", inline: "center" });
  };
  show();
  document.fonts.ready.then(show); // a face that arrives late moves the lines
} else if (selected()) {
  const { top } = selected().getBoundingClientRect();
  const { bottom } = document.querySelector("main").getBoundingClientRect();
  focus(selected());
  if (top > bottom * 0.7) reveal(selected(), "center");
}
