// The citation follows the phrase that is selected, and can be copied.

const menu = document.querySelector("#cite");
const panel = menu.querySelector(".panel");
let cited = location.search;

function offerCopying() {
  // Browsers keep the clipboard from sites without HTTPS.
  for (const button of panel.querySelectorAll("button")) button.hidden = !navigator.clipboard;
}

menu.addEventListener("toggle", async () => {
  if (!menu.open || cited === location.search) return;
  const wanted = location.search;
  const query = new URLSearchParams(wanted);
  // What is cited is the text on this page, even if it has been corrected meanwhile.
  query.set("layers", menu.dataset.layers);
  panel.textContent = "The citation is on its way. If it does not come, open this menu again.";
  cited = null;
  await htmx.ajax("GET", `${menu.dataset.url}?${query}`, { source: panel, target: panel }).catch(() => {});
  if (panel.querySelector(".citing")) cited = wanted;
  offerCopying();
});

panel.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-copies]")) return;
  const source = target.closest("dd, .citing").querySelector(target.dataset.copies);
  await navigator.clipboard.writeText(source.textContent);
  target.textContent = "Copied";
  setTimeout(() => (target.textContent = "Copy"), 1500);
});

offerCopying();
