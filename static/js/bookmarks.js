// Ribbons on the rows that are bookmarked, and the place that the toolbar's form means.

import { firstInView, selected } from "./phrases.js";

for (const [id, label] of Object.entries(JSON.parse(document.querySelector("#bookmarked").textContent))) {
  const head = document.getElementById(id)?.querySelector("th");
  head?.classList.add("bookmarked");
  head?.setAttribute("title", `Bookmark: ${label}`);
}

document.addEventListener("submit", ({ target: form }) => {
  const row = form.matches("[data-here]") && (selected() ?? firstInView());
  if (row) form.action = form.action.split("?")[0] + new URL(row.querySelector("th a").href).search;
});

document.addEventListener("toggle", ({ target }) => {
  if (target.matches(".marking[open]")) target.querySelector("[name=label]").focus();
}, true);
