// Choosing a link's counterpart: one click for its first character, and one for its last.

let started = null; // the unit of the first click

function show(box) {
  const [first, last] = ["first", "last"].map((name) => box.querySelector(`[name=${name}]`).valueAsNumber);
  for (const unit of box.querySelectorAll(".picker > span")) {
    unit.classList.toggle("chosen", first <= +unit.dataset.last && +unit.dataset.first <= last);
  }
}

const showAll = () => document.querySelectorAll(".linking").forEach(show);

document.addEventListener("click", ({ target }) => {
  const unit = target.closest(".picker > span");
  if (!unit) return;
  const box = unit.closest(".linking");
  const ends = [unit, started?.isConnected ? started : unit];
  started = started?.isConnected ? null : unit;
  box.querySelector("[name=first]").value = Math.min(...ends.map((end) => end.dataset.first));
  box.querySelector("[name=last]").value = Math.max(...ends.map((end) => end.dataset.last));
  show(box);
});
document.addEventListener("input", showAll);
document.addEventListener("htmx:afterSettle", showAll);
showAll();
