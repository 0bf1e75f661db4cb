// Conveniences of the review pages. Each page also works without them.

document.addEventListener("change", ({ target }) => {
  if (!target.dataset.ticks) return;
  for (const box of target.form.querySelectorAll(`[name=${target.dataset.ticks}]`)) box.checked = target.checked;
});

document.addEventListener("click", ({ target }) => {
  const row = target.dataset.move && target.closest("tr");
  const up = target.dataset.move === "up";
  const other = row && (up ? row.previousElementSibling : row.nextElementSibling);
  if (!other) return;
  const [ours, theirs] = [row, other].map((each) => each.querySelector("[type=number]"));
  [ours.value, theirs.value] = [theirs.value, ours.value];
  row[up ? "after" : "before"](other);
});

document.addEventListener("change", ({ target }) => {
  if (target.form?.hasAttribute("data-sifts")) target.form.requestSubmit();
});
