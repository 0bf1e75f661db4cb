// Zoom and pan for the page view. Sides that show the same page move together.

export const opening = document.querySelector(".opening");
export const image = document.querySelector("#image");
const sides = [...opening.querySelectorAll("svg")];
const wholes = new Map(sides.map((svg) => [svg, viewOf(svg)]));
const KEY = "page-view";

function viewOf(svg) {
  const { x, y, width, height } = svg.viewBox.baseVal;
  return [x, y, width, height];
}

function show(svg, [x, y, width, height]) {
  const [, , fullWidth, fullHeight] = wholes.get(svg);
  const within = (start, length, full) => Math.min(Math.max(start, -length / 2), full - length / 2);
  const view = [within(x, width, fullWidth), within(y, height, fullHeight), width, height];
  const together = "matching" in opening.dataset;
  for (const each of together ? sides : [svg]) each.setAttribute("viewBox", view.join(" "));
  // A correction loads the page anew, and should not lose the place.
  if (together) sessionStorage.setItem(KEY, JSON.stringify([location.pathname, view]));
  opening.dispatchEvent(new Event("viewed"));
}

export const pointIn = (svg, { clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
export const sizeOfImage = () => wholes.get(image).slice(2);

export function shape(name, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

/** In whole pixels, and within the image. */
export function boxBetween(one, other) {
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis, index) =>
    [one[axis], other[axis]].map((each) => Math.round(Math.min(Math.max(each, 0), sizeOfImage()[index]))).sort((a, b) => a - b));
  return [left, top, right - left, bottom - top];
}

function zoomAt(svg, factor, at) {
  const [x, y, width, height] = viewOf(svg);
  const full = wholes.get(svg)[2];
  const scale = Math.min(Math.max(width / factor, full / 40), full * 1.5) / width;
  at ??= { x: x + width / 2, y: y + height / 2 };
  show(svg, [at.x - (at.x - x) * scale, at.y - (at.y - y) * scale, width * scale, height * scale]);
}

/** 0 fits the whole page. */
export function zoom(factor) {
  for (const svg of "matching" in opening.dataset ? [image] : sides) {
    if (factor) zoomAt(svg, factor);
    else show(svg, wholes.get(svg));
  }
}

export function bringIntoView(element) {
  const svg = element.ownerSVGElement;
  if (!svg) return;
  const [own, frame] = [element, svg].map((each) => each.getBoundingClientRect());
  if (own.left >= frame.left && own.right <= frame.right && own.top >= frame.top && own.bottom <= frame.bottom) return;
  const at = pointIn(svg, { clientX: own.left + own.width / 2, clientY: own.top + own.height / 2 });
  const [, , width, height] = viewOf(svg);
  show(svg, [at.x - width / 2, at.y - height / 2, width, height]);
}

/** A listener for "grab" on the image can take a drag for itself, by giving it `move` and `end`. */
function follow(svg) {
  const pointers = new Map();
  let drag;
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoomAt(svg, Math.exp(-Math.max(-50, Math.min(event.deltaY, 50)) / 220), pointIn(svg, event));
  }, { passive: false });
  svg.addEventListener("pointerdown", (event) => {
    if (event.button > 1) return;
    pointers.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
    drag = { target: event.target, first: event, at: pointIn(svg, event), moved: pointers.size > 1 };
    if (pointers.size === 1 && !event.button && !event.altKey) svg.dispatchEvent(new CustomEvent("grab", { detail: drag }));
  });
  svg.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    drag.moved ||= apart(event, drag.first) > 4;
    if (!drag.moved) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((each) => each !== event);
    if (other) return zoomAt(svg, apart(event, other) / (apart(last, other) || 1), pointIn(svg, other));
    if (drag.move) return drag.move(pointIn(svg, event));
    const [from, to, [x, y, ...size]] = [pointIn(svg, last), pointIn(svg, event), viewOf(svg)];
    show(svg, [x + from.x - to.x, y + from.y - to.y, ...size]);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    svg.addEventListener(name, (event) => {
      if (!pointers.delete(event.pointerId) || name === "pointercancel") return;
      if (drag.moved) drag.end?.();
      else opening.dispatchEvent(new CustomEvent("tap", { detail: { target: drag.target, extend: event.shiftKey } }));
    });
  }
}
sides.forEach(follow);

const picture = image.querySelector("image");
if (picture) {
  const probe = new Image();
  probe.addEventListener("error", () => {
    document.querySelector("#unreachable").hidden = false;
    picture.remove();
  });
  probe.addEventListener("load", () => {
    if (!("unsized" in image.dataset)) return;
    picture.setAttribute("width", probe.naturalWidth);
    picture.setAttribute("height", probe.naturalHeight);
    wholes.set(image, [0, 0, probe.naturalWidth, probe.naturalHeight]);
    show(image, wholes.get(image));
  });
  probe.src = picture.href.baseVal;
}

const [path, view] = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");
if (path === location.pathname && "matching" in opening.dataset) show(image, view);
