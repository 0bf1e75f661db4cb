// One verdict for all the drafts of a page.

const all = document.querySelector("[data-all]");
if (all) all.hidden = false;
all?.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  for (const each of document.querySelectorAll(`.drafts [value="${target.value}"]`)) each.checked = true;
});
