// The page view: choosing characters on either side, and drawing a box for a form.

import { boxBetween, bringIntoView, image, opening, shape, sizeOfImage, zoom } from "./viewing.js";

const pane = document.querySelector("#pane");
const usual = [...pane.children];
const rank = (spot) => spot.split(".").reduce((sum, part, index) => sum + part / 1e6 ** index, 0);
const spots = [...new Set([...document.querySelectorAll("[data-t]")].map((each) => each.dataset.t))].sort((a, b) => rank(a) - rank(b));
const at = (spot) => document.querySelectorAll(`[data-t="${spot}"]`);
const { url, edit, seen, version } = opening.dataset;
const HINTS = { illustration: "Drag a box around the picture.", glyph: "Drag a box around the character. Zoom in first if it is small." };
let tool = "select";
let anchor;
let drawn;

const mayLeave = () => !pane.querySelector("[data-typed]") || confirm("Discard what you have typed?");
const open = (address) => htmx.ajax("GET", address, { source: pane, target: pane, swap: "innerHTML" }).catch(() => {});

function mark(name, some) {
  for (const each of document.querySelectorAll(`[data-t].${name}`)) each.classList.remove(name);
  for (const spot of some) for (const each of at(spot)) each.classList.add(name);
}

function choose(spot, extend) {
  anchor = extend && anchor ? anchor : spot;
  const ends = [anchor, spot].map((each) => spots.indexOf(each));
  const chosen = spots.slice(Math.min(...ends), Math.max(...ends) + 1);
  mark("chosen", chosen);
  at(spot).forEach(bringIntoView);
  const reader = document.querySelector("#to-reader");
  const query = new URLSearchParams(reader.search);
  query.set("at", parseInt(chosen[0]));
  query.set("lit", `${chosen[0]}-${chosen.at(-1)}`);
  reader.search = query;
  return chosen;
}

function correct(chosen) {
  if (edit) open(`${edit}&${new URLSearchParams({ seen, version, from: chosen[0], to: chosen.at(-1) })}`);
}

function openBoxForm(more = {}) {
  const box = ["x", "y", "width", "height"].map((name) => drawn.getAttribute(name));
  open(`${url}${tool}/?${new URLSearchParams({ box, size: sizeOfImage(), seen, version, ...more })}`);
}

function tap({ target, extend }) {
  const spot = target.closest("[data-t]")?.dataset.t;
  if (!spot || tool === "regions") return;
  if (tool === "glyph" && drawn) {
    const typed = Object.fromEntries(new FormData(pane.querySelector("form") ?? undefined));
    pane.addEventListener("htmx:afterSwap", () => {
      for (const input of pane.querySelectorAll("input:not([type])")) input.value = typed[input.name] ?? "";
    }, { once: true });
    return openBoxForm({ at: choose(spot)[0] });
  }
  if (tool !== "select") choose(spot);
  else if (mayLeave()) correct(choose(spot, extend));
}

function use(name) {
  if (!mayLeave()) return;
  tool = name;
  drawn = drawn?.remove();
  mark("chosen", []);
  opening.toggleAttribute("data-drawing", tool !== "select");
  for (const button of document.querySelectorAll("[data-tool]")) button.ariaChecked = button.dataset.tool === tool;
  const hint = Object.assign(document.createElement("p"), { className: "lacking", textContent: `${HINTS[tool]} Hold Alt to move the page.` });
  pane.replaceChildren(...(HINTS[tool] ? [hint] : usual));
  opening.dispatchEvent(new CustomEvent("tool", { detail: tool }));
}

image.addEventListener("grab", ({ detail: drag }) => {
  if (!HINTS[tool]) return;
  drag.move = (to) => {
    const [x, y, width, height] = boxBetween(drag.at, to);
    drawn?.remove();
    drawn = image.appendChild(shape("rect", { class: "drawn", x, y, width, height }));
  };
  drag.end = () => drawn && Math.min(drawn.width.baseVal.value, drawn.height.baseVal.value) > 1 && openBoxForm();
});
opening.addEventListener("tap", ({ detail }) => tap(detail));
opening.addEventListener("pointerover", ({ target }) => mark("pointed", [target.closest("[data-t]")?.dataset.t ?? ""]));

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.matches("[data-tool]")) use(target.dataset.tool);
  else if (target.matches("[data-zoom]")) zoom(Number(target.dataset.zoom));
  else if (target.matches("#pane [data-t]")) tap({ target, extend: event.shiftKey });
  else if (target.matches("#pane .cancel")) {
    event.preventDefault();
    delete target.closest(".editing").dataset.typed;
    use("select");
  }
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") return use("select");
  if (target.closest("input, textarea, select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const step = { ArrowDown: 1, ArrowUp: -1, ArrowRight: 1, ArrowLeft: -1 }[key];
  const chosen = spots.filter((spot) => at(spot)[0]?.classList.contains("chosen"));
  const factor = { "+": 1.4, "=": 1.4, "-": 0.7, 0: 0 }[key];
  const turn = document.querySelector(`.turns [rel=${{ n: "next", p: "prev" }[key]}]`);
  if (step && target.id === "transcription" && spots.length) {
    const from = spots.indexOf(step > 0 ? chosen.at(-1) : chosen[0]);
    choose(spots[Math.min(Math.max(from + step, 0), spots.length - 1)], event.shiftKey);
  } else if (key === "Enter" && target.id === "transcription" && chosen.length) correct(chosen);
  else if (factor !== undefined) zoom(factor);
  else if (turn && mayLeave()) turn.click();
  else return;
  event.preventDefault();
});

for (const each of document.querySelectorAll(".toolbar [hidden]")) each.hidden = false;
const lit = document.querySelector(".side .lit");
if (lit) bringIntoView(lit);
