// An unencoded character shows as its image, once someone has cut one out.

const ENTITY = /(&[A-Za-z][\w-]*;)/;
const TITLE = "Unencoded character ";

// Outside the reader's own text, such a character stands in a quotation as it is written.
const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
const quoted = [];
while (walker.nextNode()) {
  const node = walker.currentNode;
  if (ENTITY.test(node.data) && !node.parentElement.closest("textarea, code, svg, option")) quoted.push(node);
}
const waiting = [...document.querySelectorAll(".unencoded:not(:has(.glyph))")];
const tokenOf = (span) => span.title.replace(TITLE, "");
const written = quoted.flatMap((node) => node.data.split(ENTITY).filter((_, index) => index % 2));
const tokens = [...new Set([...waiting.map(tokenOf), ...written])].slice(0, 100);

function illustrate(span, image) {
  const text = document.createElement("span");
  text.append(...span.childNodes);
  span.append(Object.assign(new Image(), { className: "glyph", alt: "", src: image }), text);
  return span;
}

if (tokens.length) {
  const answer = await fetch(`/glyphs/images.json?${new URLSearchParams(tokens.map((each) => ["token", each]))}`).catch(() => null);
  const images = new Map(Object.entries(answer?.ok ? await answer.json() : {}));
  for (const span of waiting.filter((each) => images.has(tokenOf(each)))) illustrate(span, images.get(tokenOf(span)));
  for (const node of quoted) {
    node.replaceWith(...node.data.split(ENTITY).map((part) => {
      if (!images.has(part)) return part;
      const span = Object.assign(document.createElement("span"), { className: "unencoded", title: TITLE + part, textContent: part });
      return illustrate(span, images.get(part));
    }));
  }
}
