// Kanripo's and CBETA's unencoded characters show as their images, once someone has cut one out.

const waiting = [...document.querySelectorAll(".unencoded:not(:has(.glyph))")];
const tokenOf = (span) => span.title.replace("Unencoded character ", "");
const tokens = [...new Set(waiting.map(tokenOf))].slice(0, 100);
if (tokens.length) {
  const answer = await fetch(`/glyphs/images.json?${new URLSearchParams(tokens.map((each) => ["token", each]))}`).catch(() => null);
  const images = answer?.ok ? await answer.json() : {};
  for (const span of waiting.filter((each) => images[tokenOf(each)])) {
    const text = document.createElement("span");
    text.append(...span.childNodes);
    span.append(Object.assign(new Image(), { className: "glyph", alt: "", src: images[tokenOf(span)] }), text);
  }
}
