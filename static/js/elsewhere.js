// The notes of other editions arrive after the page. Each then gets a sign at its phrase.

document.querySelector("#elsewhere")?.addEventListener("htmx:afterSettle", ({ currentTarget }) => {
  currentTarget.querySelectorAll("li").forEach((note, index) => {
    const sign = Object.assign(document.createElement("a"), { className: "fn other", href: `#${note.id}` });
    sign.textContent = String.fromCodePoint(97 + (index % 26));
    sign.title = note.textContent;
    const cell = document.getElementById(note.dataset.row)?.cells[1];
    cell?.insertBefore(sign, cell.querySelector(":scope > .note:last-child"));
  });
});
