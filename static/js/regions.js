// The editor of a page's regions: their boxes on the image, and their order in the pane.

import { boxBetween, bringIntoView, image, opening, shape } from "./viewing.js";

const pane = document.querySelector("#pane");
const layer = shape("g", { class: "regions" });
const copyOf = (id) => document.querySelector(id).content.firstElementChild.cloneNode(true);
let editor;
let regions = [];
let current;

function draw() {
  const unit = 1 / image.getScreenCTM().a; // a pixel of the screen
  layer.replaceChildren(...regions.flatMap((region, index) => {
    const [x, y, width, height] = region.box;
    const kind = `${region.part} ${region === current ? "current" : ""}`;
    const number = shape("text", { x: x + width / 2, y: y - 2 * unit, "font-size": 11 * unit });
    number.textContent = index + 1;
    return [shape("rect", { x, y, width, height, class: kind, "data-index": index }), number];
  }));
  const [x, y, width, height] = current?.box ?? [];
  for (const corner of current ? [0, 1, 2, 3] : []) {
    layer.append(shape("circle", { cx: x + width * (corner % 2), cy: y + height * (corner >> 1), r: 5 * unit, "data-corner": corner }));
  }
}

function list() {
  editor.querySelector("ol").replaceChildren(...regions.map((region) => {
    const row = Object.assign(copyOf("#region-row"), { region });
    const field = (name) => row.querySelector(`[name=${name}]`);
    row.querySelector(".words").textContent = region.now || region.text || "(no text yet)";
    row.dataset.part = field("part").value = region.part;
    row.toggleAttribute("data-opens", (field("opens").checked = region.opens));
    field("again").checked = region.text === "";
    field("text").value = region.text ?? "";
    row.querySelector(region.was === null ? ".again" : ".typed").remove();
    if (region === current) row.ariaCurrent = "true";
    return row;
  }));
  editor.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  draw();
}

function changed() {
  editor.dataset.typed = "";
  list();
}

/** Where a new one is likely to be read: before the first that lies further left, or below it. */
function insert(region) {
  const [x, y, width, height] = region.box;
  const inColumn = ({ box }) => Math.abs(box[0] + box[2] / 2 - x - width / 2) < Math.max(width, box[2]) / 2;
  const follows = (other) => (width > 2 * height || inColumn(other) ? other.box[1] > y : other.box[0] < x);
  const found = regions.findIndex(follows);
  const index = found < 0 ? regions.length : found;
  regions.splice(index, 0, region);
  region.opens = !(index && inColumn(regions[index - 1]));
  if (region.opens && regions[index + 1] && inColumn(regions[index + 1])) regions[index + 1].opens = false;
}

async function save(event) {
  event.preventDefault();
  const body = { version: Number(editor.dataset.version), regions: regions.map(({ now, ...rest }) => rest) };
  const headers = { "Content-Type": "application/json", "X-CSRFToken": document.querySelector("meta[name=csrf]").content };
  const response = await fetch(editor.dataset.url, { method: "PUT", headers, body: JSON.stringify(body) }).catch(() => null);
  if (response?.ok) return location.reload();
  const said = await response?.json().catch(() => null);
  const notice = editor.querySelector(".notice");
  notice.textContent = said ? (said.detail ?? JSON.stringify(said)) : "The site did not answer. Your changes are still here, so try again.";
  notice.hidden = false;
}

opening.addEventListener("tool", ({ detail }) => {
  layer.remove();
  editor = current = undefined;
  if (detail !== "regions") return;
  regions = JSON.parse(document.querySelector("#regions").textContent);
  editor = copyOf("#region-editor");
  pane.replaceChildren(editor);
  image.append(layer);
  editor.addEventListener("submit", save);
  editor.addEventListener("input", (event) => {
    const { name, value, checked } = event.target;
    event.stopPropagation();
    editor.dataset.typed = "";
    if (name === "text") return (current.text = value);
    Object.assign(current, { part: { part: value }, opens: { opens: checked }, again: { text: checked ? "" : undefined } }[name]);
    list();
    editor.querySelector(`[aria-current] [name=${name}]`).focus();
  });
  editor.addEventListener("click", ({ target }) => {
    const index = regions.indexOf(target.closest("li")?.region);
    if (target.matches(".words")) {
      current = regions[index];
      list();
      editor.querySelector("[aria-current] .words").focus();
      bringIntoView(layer.querySelector(".current"));
    } else if (target.matches("[data-move]")) {
      regions.splice(Math.max(index + Number(target.dataset.move), 0), 0, ...regions.splice(index, 1));
      changed();
      editor.querySelector(`[aria-current] [data-move="${target.dataset.move}"]`).focus();
    } else if (target.matches("[data-delete]")) {
      const [gone] = regions.splice(index, 1);
      if (gone.opens && regions[index]) regions[index].opens = true;
      current = undefined;
      changed();
    }
  });
  list();
});

image.addEventListener("grab", ({ detail: drag }) => {
  if (!editor) return;
  const { corner, index } = drag.target.dataset;
  // Regions cover most of a page, so only the chosen one moves, and a drag over any other draws.
  const held = corner || (current && regions[index] === current) ? current : undefined;
  const region = held ?? { was: null, part: "text", opens: true, box: [] };
  const [x, y, width, height] = region.box;
  const fixed = corner ? { x: x + width * (1 - (corner % 2)), y: y + height * (1 - (corner >> 1)) } : drag.at;
  drag.move = (to) => {
    const [left, top] = [x + to.x - drag.at.x, y + to.y - drag.at.y];
    region.box = held && !corner ? boxBetween({ x: left, y: top }, { x: left + width, y: top + height }) : boxBetween(fixed, to);
    if (!regions.includes(region)) regions.push((current = region));
    draw();
  };
  drag.end = () => {
    const tiny = Math.min(...region.box.slice(2)) < 3;
    if (held && tiny) region.box = [x, y, width, height];
    if (!held) regions.pop();
    if (!held && !tiny) insert(region);
    if (!held && tiny) current = undefined;
    changed();
  };
});

opening.addEventListener("tap", ({ detail: { target } }) => {
  if (!editor || target.dataset.corner) return;
  current = regions[target.dataset.index];
  list();
});
opening.addEventListener("viewed", () => editor && draw());
