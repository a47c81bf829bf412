// The picture of one stack.

/** @import { Copy, Outline, Point, Shape } from "./types.js" */
import { isFixed, pose } from "./cargo.js";
import { colourOf } from "./colours.js";
import { svg } from "./dom.js";
import { showWeight } from "./figures.js";
import { centre, roomWithin, size } from "./geometry.js";
import { scale } from "./layout.js";
import { job } from "./store.js";

export const LETTER_WIDTH = 0.58;
const LONGEST_LINE = 13;

/** @param {Shape} shape @param {(point: Point) => Point} place */
export function pathOf({ rings, radius }, place) {
  if (radius === 0) return rings.map((ring) => `M${ring.map(place).join("L")}Z`).join("");
  const [[x, y], r] = [place(rings[0][0]), radius * scale];
  return `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;
}

/** @type {WeakMap<Outline, { path: string, room: Point, middle: Point }>} */
const drawn = new WeakMap();

/** A pose in sheet units, about the middle of its box. @param {Outline} outline */
export function drawingOf(outline) {
  let drawing = drawn.get(outline);
  if (!drawing) {
    const [[x0, y0], room] = [centre(outline.box), roomWithin(outline)];
    const place = (/** @type {Point} */ [x, y]) => /** @type {Point} */ ([scale * (x - x0), scale * (y0 - y)]);
    const [length, width] = size(room);
    drawing = { path: pathOf(outline, place), room: [scale * length, scale * width], middle: place(centre(room)) };
    drawn.set(outline, drawing);
  }
  return drawing;
}

/** A name on one line or two. @param {string} name */
function wrapped(name) {
  const cut = (/** @type {string} */ line) =>
    [...line].length > LONGEST_LINE + 2 ? `${[...line].slice(0, LONGEST_LINE + 1).join("")}…` : line;
  const spaces = [...name.matchAll(/[ _-]/g)].map((space) => space.index + 1).filter((at) => at < name.length);
  if (name.length <= 8 || spaces.length === 0) return [cut(name)];
  const at = spaces.reduce((a, b) => (Math.abs(2 * b - name.length) < Math.abs(2 * a - name.length) ? b : a));
  return [cut(name.slice(0, at).trim()), cut(name.slice(at))];
}

/** @param {Copy[]} stack @param {ReturnType<typeof drawingOf>} drawing */
function label(stack, { room, middle }) {
  const weight = stack.reduce((sum, copy) => sum + job.items[copy.item].weight, 0);
  const name = wrapped(job.items[stack[stack.length - 1].item].name);
  const lines = job.weighed ? [...name, showWeight(weight)] : name;
  const letters = Math.max(4, ...lines.map((line) => line.length));
  const fontSize = (/** @type {number} */ length, /** @type {number} */ height) =>
    Math.min(13, (0.9 * length) / (LETTER_WIDTH * letters), (0.7 * height) / lines.length);
  const upright = fontSize(room[1], room[0]) > 1.6 * fontSize(room[0], room[1]);
  const font = upright ? fontSize(room[1], room[0]) : fontSize(room[0], room[1]);
  const transform = `translate(${middle}) rotate(${upright ? -90 : 0}) scale(${font / 10})`;
  const line = (/** @type {string} */ text, /** @type {number} */ index) =>
    svg(
      "tspan",
      { x: 0, y: 11.5 * (index - (lines.length - 1) / 2), class: index < name.length ? null : "aside" },
      text,
    );
  return svg("text", { class: "label", transform }, ...lines.map(line));
}

/** The tiers in one corner, and the pin in another. @param {Copy[]} stack @param {ReturnType<typeof drawingOf>} drawing */
function badges(stack, { room, middle }) {
  const radius = Math.min(8.5, 0.17 * Math.min(...room));
  /** @param {string} kind @param {number} side @param {Element} face */
  const badge = (kind, side, face) => {
    const at = [middle[0] + side * (room[0] / 2 - 1.25 * radius), middle[1] - room[1] / 2 + 1.25 * radius];
    const transform = `translate(${at}) scale(${radius / 10})`;
    return svg("g", { class: `badge ${kind}`, transform }, svg("circle", { r: 10 }), face);
  };
  const sign = (/** @type {string} */ name) => svg("use", { href: `#i-${name}`, x: -7, y: -7, width: 14, height: 14 });
  const [fixed, pinned] = [stack.some(isFixed), stack.some((copy) => copy.pinned)];
  return [
    stack.length > 1 && badge("tiers", 1, svg("text", {}, `×${stack.length}`)),
    fixed ? badge("fixed", -1, sign("lock")) : pinned && badge("pin", -1, sign("pin")),
  ];
}

/** A stack seen from above, with the middle of its box at `at`. @param {Copy[]} stack @param {Point} at @param {boolean} labelled */
export function piece(stack, at, labelled = true) {
  const top = stack[stack.length - 1];
  const drawing = drawingOf(pose(top.item, top.rotation));
  const body = svg("path", { class: "body", d: drawing.path, fill: colourOf(top.item) });
  const attributes = { class: "piece", "data-copy": top.id, transform: `translate(${at})` };
  return svg("g", attributes, body, labelled && label(stack, drawing), ...badges(stack, drawing));
}

/** An item as a small picture of its own. @param {number} item */
export function thumbnail(item) {
  const outline = pose(item, job.items[item].rotations?.[0] ?? 0);
  const half = 0.54 * scale * Math.max(...size(outline.box));
  const body = svg("path", { class: "body", d: drawingOf(outline).path, fill: colourOf(item) });
  return svg("svg", { class: "thumbnail", viewBox: `${-half} ${-half} ${2 * half} ${2 * half}` }, body);
}
