// The reader's keys. The help page lists them.

import { closePane, firstInView, focus, pane, rows, select, selected } from "./phrases.js";

const ARROWS = document.body.classList.contains("vertical")
  ? { ArrowLeft: 1, ArrowRight: -1, ArrowDown: 1, ArrowUp: -1 }
  : { ArrowDown: 1, ArrowUp: -1 };

const focusedRow = () => document.activeElement.closest(".sheet tbody tr[id]");

function turn(rel, hash = "") {
  const link = document.querySelector(`.turns a[rel=${rel}]`);
  if (link) location.assign(link.href + hash);
}

function step(by) {
  const from = focusedRow() ?? selected();
  const row = from ? rows[rows.indexOf(from) + by] : firstInView();
  if (!row) turn(by > 0 ? "next" : "prev", `#${by > 0 ? "first" : "last"}${pane.hidden ? "" : "-open"}`);
  else if (pane.hidden) focus(row);
  else select(row);
}

function escape() {
  const menu = document.querySelector(".menu[open]");
  if (!menu) return closePane();
  menu.open = false;
  menu.querySelector("summary").focus();
}

const ACTIONS = {
  j: () => step(1),
  k: () => step(-1),
  n: () => turn("next"),
  p: () => turn("prev"),
  g: () => document.querySelector("#go").select(),
  Escape: escape,
};

function actionFor({ key, target }) {
  if (target.matches("input, textarea, select")) return key === "Escape" ? () => target.blur() : null;
  if (key in ARROWS && focusedRow()) return () => step(ARROWS[key]);
  // These links act as switches, and so have to take the space bar too.
  if (key === " " && target.matches("a[aria-checked]")) return () => target.click();
  if (key === "Enter" && target.matches("tr[aria-current] > th a")) {
    return () => pane.querySelector("h2")?.focus();
  }
  return ACTIONS[key];
}

document.addEventListener("keydown", (event) => {
  const action = event.ctrlKey || event.metaKey || event.altKey ? null : actionFor(event);
  if (!action) return;
  event.preventDefault();
  action();
});
