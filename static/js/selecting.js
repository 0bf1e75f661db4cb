// Choosing characters in any column. Each token carries its address, so no offset is counted here.

import { mayLeavePane, pane } from "./phrases.js";

const sheet = document.querySelector(".sheet");
const bar = document.querySelector("#selection");
const heads = [...sheet.querySelectorAll("thead tr > *")];
let chosen = [];
let anchor = null; // the token that a shift-click extends from

const columnOf = (node) => (node instanceof Element ? node : node?.parentElement)?.closest(".sheet tr[id] td")?.cellIndex;
const tokensIn = (column) => [...sheet.querySelectorAll(`tbody td:nth-child(${column + 1}) [data-t]`)];
const spotOf = (token) => [...token.dataset.t.split(".").map(Number), 0];
const byPlace = (a, b) => spotOf(a)[0] - spotOf(b)[0] || spotOf(a)[1] - spotOf(b)[1];

function choose(tokens) {
  for (const token of chosen) token.classList.remove("chosen");
  chosen = tokens.toSorted(byPlace);
  for (const token of chosen) token.classList.add("chosen");
  bar.hidden = !chosen.length;
  if (!chosen.length) return;
  queueMicrotask(() => document.dispatchEvent(new Event("chosen")));
  const { of, seen, version } = heads[columnOf(chosen[0])].dataset;
  const words = chosen.map((token) => token.textContent);
  bar.querySelector("q").textContent = (words.length > 9 ? [...words.slice(0, 4), "…", ...words.slice(-4)] : words).join("");
  for (const link of bar.querySelectorAll("[data-action]")) {
    const query = new URLSearchParams(location.search);
    const place = { of, seen, version, from: chosen[0].dataset.t, to: chosen.at(-1).dataset.t };
    for (const [name, value] of Object.entries({ ...place, action: link.dataset.action })) query.set(name, value);
    for (const name of ["go", "lit"]) query.delete(name);
    link.href = `${link.dataset.url ?? bar.dataset.url}?${query}`;
  }
}

/** A range that only touches a token's edge does not hold it. */
function holds(range, token) {
  if (!range.intersectsNode(token)) return false;
  const part = range.cloneRange();
  if (!token.contains(range.startContainer)) part.setStart(token, 0);
  if (!token.contains(range.endContainer)) part.setEnd(token, token.childNodes.length);
  return part.toString() !== "";
}

/** Where words are set apart, a click means the word. */
function wordOf(token) {
  const tokens = [...token.closest("td").querySelectorAll("[data-t]")];
  if (!token.closest(".alphabetic")) return [token];
  const joined = (a, b) => {
    const between = new Range();
    between.setStartAfter(a);
    between.setEndBefore(b);
    return !between.toString();
  };
  let [first, last] = Array(2).fill(tokens.indexOf(token));
  while (first && joined(tokens[first - 1], tokens[first])) first -= 1;
  while (tokens[last + 1] && joined(tokens[last], tokens[last + 1])) last += 1;
  return tokens.slice(first, last + 1);
}

// A selection in a table would run across its columns.
sheet.addEventListener("pointerdown", (event) => {
  sheet.dataset.column = columnOf(event.target) ?? "";
});
sheet.addEventListener("mousedown", (event) => event.shiftKey && anchor && event.preventDefault());

document.addEventListener("selectionchange", () => {
  const selection = getSelection();
  const column = columnOf(selection.anchorNode);
  if (selection.isCollapsed || !column) return;
  const range = selection.getRangeAt(0);
  choose(tokensIn(column).filter((token) => holds(range, token)));
  anchor = chosen[0];
});

sheet.addEventListener("click", ({ target, shiftKey }) => {
  const token = target.closest("[data-t]");
  if (!getSelection().isCollapsed) return;
  if (token && shiftKey && anchor && columnOf(anchor) === columnOf(token)) {
    const tokens = tokensIn(columnOf(token));
    const ends = [...wordOf(anchor), ...wordOf(token)].map((each) => tokens.indexOf(each));
    return choose(tokens.slice(Math.min(...ends), Math.max(...ends) + 1));
  }
  anchor = token;
  choose(token ? wordOf(token) : []);
});

bar.addEventListener("click", (event) => {
  const link = event.target.closest("[data-action]");
  if (event.target.closest(".close")) return choose([]);
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (!mayLeavePane()) return;
  bar.hidden = true;
  pane.hidden = false;
  htmx.ajax("GET", link.href, { source: pane, target: pane, swap: "innerHTML" }).catch(() => {});
});

document.addEventListener("keydown", ({ key }) => key === "Escape" && choose([]));
