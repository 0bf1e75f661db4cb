// Typing in a column of translation, phrase by phrase.

import { keep, letter, onNews, send, unsent } from "./outbox.js";
import { rows } from "./phrases.js";

const lead = document.querySelector(".sheet thead [data-of]").dataset;
const heads = [...document.querySelectorAll(".sheet thead [data-writing]")];
const cellsOf = (head) => rows.map((row) => row.cells[head.cellIndex]);
const headOf = (cell) => heads.find((head) => head.cellIndex === cell.cellIndex);
const keyOf = (cell) => `${headOf(cell).dataset.translation} ${lead.version} ${cell.dataset.first}`;
const cells = new Map(heads.flatMap(cellsOf).map((cell) => [keyOf(cell), cell]));
const suggests = (cell) => headOf(cell).dataset.writing === "suggest";
const wordingOf = (cell) => cell.querySelector(".wording");
const saved = new Map([...cells.values()].map((cell) => [cell, wordingOf(cell).textContent]));
const TROUBLES = {
  offline: "No connection. What you type is kept here, and sent when it is back.",
  forbidden: "You are signed out. What you type is kept here, and sent once you have signed in again.",
};
let trouble = "";

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

function show(cell) {
  const waiting = letter(keyOf(cell));
  wordingOf(cell).textContent = waiting ? waiting.body.text : saved.get(cell);
  cell.classList.toggle("unsent", Boolean(waiting));
  cell.querySelector(".refusal")?.remove();
  if (waiting?.refusal || (waiting && !waiting.ready && !cell.querySelector("textarea"))) {
    const textContent = `${waiting.refusal ?? "Not sent."} Open it and press Enter to send yours, or Escape to drop it.`;
    cell.append(make("span", { className: "refusal", role: "alert", lang: "en", textContent }));
  }
  showStatus();
}

function showStatus() {
  for (const head of heads) {
    const own = unsent().filter(([key, each]) => key.startsWith(`${head.dataset.translation} `) && each.ready);
    const refused = own.find(([key, each]) => each.refusal && !cells.has(key));
    const count = own.length && trouble ? `${own.length} unsent. ${trouble}` : "";
    const link = refused && make("a", { href: refused[1].page, textContent: "A phrase elsewhere was not saved." });
    head.querySelector(".remark").replaceChildren(link || count);
  }
}

function write(cell, text, ready) {
  const key = keyOf(cell);
  const former = letter(key);
  // A flag goes when its wording is confirmed.
  const confirms = ready === "entered" && !suggests(cell) && cell.querySelector(".flag.corrected");
  if (text.trim() === saved.get(cell) && !former?.tried && !confirms) return keep(key, null);
  const { first, last } = cell.dataset;
  keep(key, {
    url: `/api/v1/translations/${headOf(cell).dataset.translation}/phrases/`,
    body: { first, last, text: text.trim(), layers: lead.seen, version: Number(lead.version) },
    expected: suggests(cell) ? undefined : (former?.expected ?? [saved.get(cell)]),
    page: cell.closest("tr").querySelector("th a").href,
    at: former?.at ?? Date.now(),
    tried: Boolean(former?.tried || ready),
    ready: Boolean(ready),
  });
}

function open(cell) {
  if (cell.querySelector("textarea")) return;
  const text = wordingOf(cell).textContent;
  const ariaLabel = `${suggests(cell) ? "Suggest a translation of" : "Translate"} ${cell.closest("tr").cells[1].textContent}`;
  const field = make("textarea", { value: text, rows: 1, ariaLabel, enterKeyHint: "next", maxLength: 20000 });
  const fit = () => (field.style.height = `${field.scrollHeight + 2}px`);
  let closed = false;
  const close = () => {
    closed = true;
    field.remove();
    show(cell);
    send();
  };
  field.addEventListener("input", () => {
    write(cell, field.value, false);
    fit();
  });
  field.addEventListener("blur", () => {
    if (closed || !document.hasFocus()) return;
    // A suggestion goes only by Enter, and so does a wording that was refused.
    if (!letter(keyOf(cell))?.refusal) write(cell, field.value, !suggests(cell));
    close();
  });
  field.addEventListener("keydown", (event) => {
    if (event.isComposing || event.keyCode === 229) return; // Enter then only picks a candidate
    const atEdge = { ArrowUp: field.selectionEnd === 0, ArrowDown: field.selectionStart === field.value.length };
    if (event.key === "Escape") {
      keep(keyOf(cell), null);
      close();
      cell.focus();
    } else if (event.key === "Enter" && !event.shiftKey) {
      write(cell, field.value, "entered");
      close();
      goOn(cell, 1);
    } else if (atEdge[event.key]) {
      field.blur();
      goOn(cell, event.key === "ArrowUp" ? -1 : 1);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  });
  wordingOf(cell).after(field);
  fit();
  field.focus();
  field.setSelectionRange(text.length, text.length);
  cell.scrollIntoView({ block: "nearest" });
}

async function goOn(cell, by) {
  const head = headOf(cell);
  const column = cellsOf(head);
  const next = column[column.indexOf(cell) + by];
  if (next) return open(next);
  const turn = document.querySelector(".turns [rel=next]");
  if (by < 0 || !turn) return cell.focus();
  // Without a connection the next page would be an error in the place of this one.
  const reached = await fetch("/healthz", { method: "HEAD" }).then(() => true, () => false);
  if (reached) location.assign(`${turn.href}#translate-${head.dataset.translation}`);
  else cell.focus();
}

function setWritable(head, on) {
  head.querySelector("button")?.setAttribute("aria-pressed", on);
  cellsOf(head).forEach((cell, index) => {
    cell.classList.toggle("writable", on);
    if (on) cell.tabIndex = index ? -1 : 0;
    else cell.removeAttribute("tabindex");
  });
}

onNews((key, fate, { text, proposal }) => {
  trouble = TROUBLES[fate] ?? "";
  const cell = cells.get(key);
  if (cell && fate === "saved" && proposal) {
    const href = `/proposals/${proposal.id}/`;
    cell.querySelector(`[href="${href}"]`)?.remove();
    const link = make("a", { className: "suggestion", href });
    link.append(make("span", { lang: "en", textContent: "You suggest" }), ` ${text}`);
    cell.append(link);
  } else if (cell && fate === "saved" && !suggests(cell)) {
    saved.set(cell, text);
    for (const flag of cell.querySelectorAll(".flag, .continued")) flag.remove();
  }
  if (cell) show(cell);
  else showStatus();
});

const sheet = document.querySelector(".sheet");
sheet.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-writing] .tools button");
  if (button) setWritable(button.closest("th"), button.getAttribute("aria-pressed") === "false");
  const cell = target.closest(".writable");
  if (cell && !target.closest("a") && getSelection().isCollapsed) open(cell);
});
sheet.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches(".writable")) return;
  event.preventDefault();
  open(event.target);
});

for (const head of heads) {
  const arrived = location.hash === `#translate-${head.dataset.translation}`;
  const hasUnsent = cellsOf(head).some((cell) => letter(keyOf(cell)));
  setWritable(head, head.dataset.writing === "translate" || arrived || hasUnsent);
  if (arrived && rows.length) {
    history.replaceState(null, "", location.pathname + location.search);
    open(cellsOf(head)[0]);
  }
}
// What was being typed when a page closed is the translator's own, and so is sent.
for (const [key, each] of unsent()) {
  if (each.expected && !each.ready) keep(key, { ...each, ready: true, tried: true });
  if (cells.has(key)) show(cells.get(key));
}
showStatus();
send();
