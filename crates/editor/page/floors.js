// The layer that stands still during a drag: the floors and their cargo.

/** @import { Frame } from "./layout.js" */
/** @import { Load, Point } from "./types.js" */
import { camera, fit, measureStage, stage, stageSize } from "./camera.js";
import { boxOf, stacksOf } from "./cargo.js";
import { byId, svg } from "./dom.js";
import { centre } from "./geometry.js";
import { arrange, boxOnSheet, scale, sheet, toSheet } from "./layout.js";
import { pathOf, piece } from "./pieces.js";
import { job, store, watch } from "./store.js";

/** With more copies than this, only the active bin's are labelled. */
const MOST_LABELS = 2000;

const layer = byId("floors", SVGGElement);
/** Each bin's element, and what it was drawn from. @type {{ key: string, element: SVGGElement }[]} */
let drawn = [];
/** The copies that a drag has lifted. @type {Set<number>} */
let lifted = new Set();

/** @param {Load} load @param {Frame} frame */
function floor(load, frame) {
  const bin = job.bins[load.bin];
  const path = (/** @type {Point[][]} */ rings) => pathOf({ rings, radius: 0 }, (point) => toSheet(frame, point));
  const { left, right, low, high } = boxOnSheet(frame, frame.floor);
  const outline = bin.open ? `M${right},${low}H${left}V${high}H${right}` : path(bin.floor);
  /** @type {Record<string, string>} */
  const doors = {
    rear: `M${right + 5},${low}V${high}`,
    left: `M${left},${high + 5}H${right}`,
    right: `M${left},${low - 5}H${right}`,
  };
  const caption = (/** @type {number} */ x, /** @type {string} */ text) =>
    svg("text", { class: "caption", transform: `translate(${x} ${(low + high) / 2}) rotate(-90)` }, text);
  const clip = `floor-${frame.x}-${frame.y}`;
  const band = { class: "margin", d: outline, "stroke-width": 2 * scale * bin.margin, "clip-path": `url(#${clip})` };
  return [
    svg("path", { class: "floor", d: outline }),
    bin.margin > 0 && svg("clipPath", { id: clip }, svg("path", { d: outline, "clip-rule": "evenodd" })),
    bin.margin > 0 && svg("path", band),
    ...bin.keepOut.map((zone) => svg("path", { class: "keep-out", d: path(zone) })),
    svg("path", { class: "wall", d: outline }),
    ...bin.doors.map((door) => door in doors && svg("path", { class: "door", d: doors[door] })),
    caption(left - 14, "FRONT"),
    bin.doors.includes("rear") && caption(right + 18, "REAR DOOR"),
  ];
}

/** The copies of a load that are on the floor now: not those in the hand, nor those of later steps. @param {number} index */
export function standing(index) {
  const { copies } = store.state.loads[index];
  const aboard = index === store.active && store.step !== null ? copies.slice(0, store.step) : copies;
  return lifted.size > 0 ? aboard.filter((copy) => !lifted.has(copy.id)) : aboard;
}

/** Redraws only the stacks that changed, so that a click or a drag costs little in a full bin. @param {Element} parent @param {Frame} frame @param {number} index @param {boolean} labelled */
function drawCargo(parent, frame, index, labelled) {
  const before = new Map([...parent.children].map((element) => [element.getAttribute("data-key"), element]));
  for (const stack of stacksOf(standing(index))) {
    const copies = stack.map(({ id, item, x, y, rotation, pinned }) => [id, item, x, y, rotation, pinned]);
    const key = `${copies} ${store.colourBy} ${labelled}`;
    if (before.delete(key)) continue;
    const element = piece(stack, toSheet(frame, centre(boxOf(stack[stack.length - 1]))), labelled);
    element.setAttribute("data-key", key);
    parent.append(element);
  }
  for (const gone of before.values()) gone.remove();
}

function draw() {
  const { loads } = store.state;
  arrange(loads, stageSize());
  const few = loads.reduce((sum, load) => sum + load.copies.length, 0) <= MOST_LABELS;
  const next = loads.map((load, index) => {
    const [frame, known] = [sheet.frames[index], drawn[index]];
    const key = JSON.stringify([load.bin, frame]);
    const element =
      known?.key === key ? known.element : svg("g", { "data-load": index }, ...floor(load, frame), svg("g"));
    if (element.lastElementChild) drawCargo(element.lastElementChild, frame, index, few || index === store.active);
    if (!element.isConnected) layer.append(element);
    return { key, element };
  });
  for (const [index, { element }] of drawn.entries()) if (next[index]?.element !== element) element.remove();
  drawn = next;
  if (camera.follows) fit();
}

/** Takes these copies off the floor for the length of a drag. @param {number[]} ids */
export function lift(ids) {
  lifted = new Set(ids);
  draw();
}

/** @param {() => void} afterResize */
export function showFloors(afterResize) {
  watch(["plan", "selection", "step", "colours"], draw);
  new ResizeObserver(() => {
    measureStage();
    draw();
    afterResize();
  }).observe(stage);
}
