// The lines of senses under the text, and the panel that assigns them.

import { mayLeavePane, pane } from "./phrases.js";

const sheet = document.querySelector(".sheet");
const UNDO = { approve: "abstain", delete: "abstain", example: "no-example" };

function openInPane(url) {
  if (!mayLeavePane()) return;
  pane.hidden = false;
  htmx.ajax("GET", url, { source: pane, target: pane, swap: "innerHTML" }).catch(() => {});
}

async function review(button) {
  const line = button.closest("li");
  const name = button.className;
  const verdict = button.getAttribute("aria-pressed") === "true" ? UNDO[name] : name;
  const headers = { "X-CSRFToken": document.querySelector("meta[name=csrf]").content };
  const url = `${line.querySelector(".by").href}?part=peers`;
  const response = await fetch(url, { method: "POST", headers, body: new URLSearchParams({ verdict }) }).catch(() => null);
  if (!response?.ok) {
    const textContent = response ? "That was refused. Open its history to see why." : "The site did not answer.";
    line.querySelector(".refusal")?.remove();
    return line.append(Object.assign(document.createElement("span"), { className: "refusal", role: "alert", textContent }));
  }
  show(line, await response.text());
  line.querySelector(`button.${name}`)?.focus();
}

function show(line, peers) {
  if (peers) line.querySelector(".peers").outerHTML = peers;
  else line.remove();
}

sheet.addEventListener("click", (event) => {
  const control = event.target.closest(".glosses .peers :is(a, button)");
  if (!control || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (control.href) openInPane(control.href);
  else review(control);
});

// A review in the pane shows on its line too.
pane.addEventListener("htmx:afterSwap", () => {
  const news = pane.querySelector("template[data-line]");
  const line = news && sheet.querySelector(`.by[href="${news.dataset.line}"]`)?.closest("li");
  if (line) show(line, news.innerHTML);
});

const order = (spot) => spot.split(".").reduce((sum, part, index) => sum + part / 1e6 ** index, 0);
for (const name of ["mouseover", "focusin"]) {
  sheet.addEventListener(name, ({ target }) => {
    for (const token of sheet.querySelectorAll(".meant")) token.classList.remove("meant");
    const line = target.closest(".glosses [data-first]");
    if (!line) return;
    const [first, last] = [line.dataset.first, line.dataset.last].map(order);
    for (const token of sheet.querySelectorAll("tr[id] td:nth-child(2) [data-t]")) {
      token.classList.toggle("meant", first <= order(token.dataset.t) && order(token.dataset.t) <= last);
    }
  });
}

// While the panel is open, it follows the selection. Assigning loads the page anew, and the next
// selection then opens it again.
let waiting;
let resumed = sessionStorage.getItem("assigned");
sessionStorage.removeItem("assigned");
pane.addEventListener("htmx:beforeOnLoad", ({ detail, target }) => {
  const done = detail.xhr.getResponseHeader("HX-Redirect") && target.closest(".lexicon-panel, .coining");
  if (done) sessionStorage.setItem("assigned", "yes");
});
pane.addEventListener("input", ({ target }) => {
  if (target.matches(".coining [name=written]")) target.form.pinyin.value = "";
});
document.addEventListener("chosen", () => {
  clearTimeout(waiting);
  if (!pane.querySelector(".lexicon-panel") && !resumed) return;
  resumed = null;
  waiting = setTimeout(() => openInPane(document.querySelector("#selection [data-action=senses]").href), 120);
});
