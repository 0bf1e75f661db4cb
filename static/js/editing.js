// The edit form: it shows refusals in place, and keeps what was typed through any failure.

const formOf = (element) => element.closest?.(".editing form");

/** Without this all fields show, and the server takes those that the sign has. */
function showSignFields(box) {
  const sign = box.querySelector("[name=sign]:checked")?.value;
  for (const label of box.querySelectorAll("[data-signs]")) label.hidden = !label.dataset.signs.split(" ").includes(sign);
  const typing = box.querySelector(".typing");
  if (typing) typing.hidden = sign !== "typed" && typing.querySelector("textarea").value === typing.querySelector("textarea").defaultValue;
}

function typeKey(key) {
  const field = formOf(key).elements[key.closest(".keys").dataset.into];
  field.setRangeText(key.value || key.textContent, field.selectionStart, field.selectionEnd, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.focus();
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const answered = [400, 409].includes(detail.xhr.status) && detail.serverResponse.includes('class="editing"');
  if (answered) Object.assign(detail, { shouldSwap: true, isError: false });
});

for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, ({ target, detail }) => {
    const form = formOf(target);
    if (!form) return;
    form.querySelector(".notice")?.remove();
    const notice = Object.assign(document.createElement("p"), { className: "notice", role: "alert" });
    notice.textContent = detail.xhr.status === 403
      ? "Nothing was stored, for you are no longer signed in or allowed to. Copy what you typed."
      : "The site did not answer. What you typed is still here, so try again.";
    form.prepend(notice);
  });
}

document.addEventListener("htmx:afterSettle", () => {
  const box = document.querySelector(".editing:not([data-ready])");
  if (!box) return;
  box.dataset.ready = "";
  if (box.querySelector(".notice")) box.dataset.typed = "";
  showSignFields(box);
  if (box.dataset.action === "correct") box.querySelector("[name=text]")?.select();
});

document.addEventListener("input", ({ target }) => {
  const form = formOf(target);
  if (!form) return;
  form.closest(".editing").dataset.typed = "";
  if (target.name === "sign") showSignFields(form);
  if (target.name === "into") form.querySelector(".button").textContent = target.selectedOptions[0].dataset.verb;
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".editing .stops button")) return;
  if (target.closest(".keys")) return typeKey(target);
  const marks = formOf(target).elements.marks;
  // A stop takes the place of another, and a quotation mark stands beside it.
  marks.value = "「」".includes(target.textContent) ? marks.value + target.textContent : target.textContent + marks.value.replace(/[，。、；：？！]/g, "");
  marks.focus();
});
