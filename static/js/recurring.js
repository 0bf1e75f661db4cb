// Marks in the margin the phrases that recur in other works.

const { url } = document.querySelector("script[src$='recurring.js']").dataset;
const answer = await fetch(url).catch(() => null);
for (const [id, count] of Object.entries(answer?.ok ? await answer.json() : {})) {
  const head = document.getElementById(id)?.cells[0];
  if (!head) continue;
  head.dataset.recurs = count > 4 ? "often" : count > 1 ? "some" : "once";
  head.title = `${count} parallel${count > 1 ? "s" : ""} in other works`;
  head.querySelector("a").ariaDescription = head.title;
}
