// Searching for what is selected, and handing it to the user's tools.

import { mayLeavePane, pane } from "./phrases.js";

/** A selection in a table runs across its columns, but means only the one that it began in. */
function selectedWords() {
  const selection = getSelection();
  const { anchorNode } = selection;
  const start = anchorNode instanceof Element ? anchorNode : anchorNode?.parentElement;
  const cell = start?.closest(".sheet tr[id] td, #pane .reading > p");
  if (selection.isCollapsed || !cell) return "";
  const range = selection.getRangeAt(0);
  const column = cell.cellIndex ? document.querySelectorAll(`.sheet tr[id] td:nth-child(${cell.cellIndex + 1})`) : [cell];
  const parts = [...column].filter((each) => range.intersectsNode(each)).map((each) => {
    const part = range.cloneRange();
    if (!each.contains(range.startContainer)) part.setStart(each, 0);
    if (!each.contains(range.endContainer)) part.setEnd(each, each.childNodes.length);
    const copy = part.cloneContents();
    const aside = start.closest(".note") ? ".fn, rt" : ".fn, rt, .note";
    for (const each of copy.querySelectorAll(aside)) each.remove();
    return copy.textContent;
  });
  const words = parts.join(" ").replace(/["\s]+/g, start.closest(".alphabetic") ? " " : "").trim();
  return /[\p{L}\p{N}\p{Co}]/u.test(words) ? words : "";
}

function offerSearch() {
  const link = pane.querySelector("[data-search]");
  if (!link) return;
  link.dataset.phrase ??= link.search;
  const words = [...selectedWords()].slice(0, link.dataset.search);
  // In quotes, a text's own AND or ? is no operator.
  const q = /[A-Z?？*()]/.test(words) ? `"${words.join("")}"` : words.join("");
  link.search = q ? new URLSearchParams({ q }) : link.dataset.phrase;
  link.textContent = words.length ? `Search for “${words.slice(0, 12).join("")}${words[12] ? "…" : ""}”` : "Search for this";
}
document.addEventListener("selectionchange", offerSearch);

const bar = document.querySelector("#selection");
const button = Object.assign(document.createElement("button"), { type: "button", className: "plain", textContent: "Look up" });
bar?.querySelector(".close").before(button);
button.addEventListener("click", () => {
  const tokens = [...document.querySelectorAll(".sheet .chosen")];
  if (!mayLeavePane()) return;
  const column = tokens[0].closest("td").cellIndex;
  const { version } = document.querySelectorAll(".sheet thead tr > *")[column].dataset;
  const query = new URLSearchParams(location.search);
  const place = { of: column - 1, version, from: tokens[0].dataset.t, to: tokens.at(-1).dataset.t };
  for (const [name, value] of Object.entries(place)) query.set(name, value);
  bar.hidden = true;
  pane.hidden = false;
  htmx.ajax("GET", `${location.pathname}look-up/?${query}`, { source: pane, target: pane }).catch(() => {});
});
