// A list in a form always ends in an empty row.

document.addEventListener("input", ({ target }) => {
  const row = target.closest("[data-repeats]");
  if (!row || row.nextElementSibling?.matches("[data-repeats]")) return;
  const next = row.cloneNode(true);
  for (const field of next.querySelectorAll("input, textarea")) field.value = "";
  row.after(next);
  htmx.process(next);
});
