// Selecting a phrase, and the pane that shows it in every edition.

export const pane = document.querySelector("#pane");
export const rows = [...document.querySelectorAll(".sheet tbody tr[id]")];

const linkOf = (row) => row.querySelector("th a");
export const selected = () => rows.find((row) => row.hasAttribute("aria-current"));
export const placeOf = (row) => row.id.slice(1);

/** Only one row is a tab stop, so that Tab does not walk through them all. */
export function makeTabStop(row) {
  for (const each of rows) linkOf(each).tabIndex = each === row ? 0 : -1;
}

export function focus(row) {
  makeTabStop(row);
  linkOf(row).focus({ preventScroll: true });
  reveal(row);
}

export function reveal(row, where = "nearest") {
  if (!row) return;
  const vertical = document.body.classList.contains("vertical");
  row.cells[vertical ? 0 : 1].scrollIntoView({ block: where, inline: "nearest" });
}

export function firstInView() {
  const vertical = document.body.classList.contains("vertical");
  const head = document.querySelector(".sheet thead th").getBoundingClientRect();
  const top = Math.max(head.bottom, document.querySelector("main").getBoundingClientRect().top);
  const visible = (box) => (vertical ? box.right <= head.left + 2 : box.top >= top - 2);
  return rows.find((row) => visible(row.getBoundingClientRect())) ?? rows.at(-1);
}

export const mayLeavePane = () => !pane.querySelector("[data-typed]") || confirm("Discard what you have typed?");

export function select(row) {
  if (!mayLeavePane()) return;
  selected()?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "true");
  const url = new URL(linkOf(row).href);
  history.replaceState(null, "", url);
  pane.hidden = false;
  focus(row);
  htmx.ajax("GET", pane.dataset.url + url.search, { source: pane, target: pane }).catch(() => {});
}

export function closePane() {
  if (!mayLeavePane()) return;
  pane.hidden = true;
  pane.replaceChildren();
  const row = selected();
  if (!row) return;
  row.removeAttribute("aria-current");
  history.replaceState(null, "", linkOf(row).href.replace(/([?&])phrase=/, "$1at="));
  focus(row);
}

for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  pane.addEventListener(failure, ({ target }) => {
    if (target.closest(".editing")) return; // that form keeps what was typed
    const notice = Object.assign(document.createElement("p"), { className: "notice", role: "alert" });
    notice.textContent = "The readings could not be fetched. Click the phrase to try again.";
    pane.replaceChildren(notice);
  });
}
pane.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target.closest(".verdict")) return; // an editor goes on down the list
  pane.hidden = false;
  pane.scrollTo(0, 0);
});
