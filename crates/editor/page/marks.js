// The layer that follows a drag: headings, centres of gravity, axle loads, the selection, and faults in red.

/** @import { Frame } from "./layout.js" */
/** @import { Copy, Load, Point, Verdict } from "./types.js" */
import { boxOf, isFixed, outlineOf, stacksOf } from "./cargo.js";
import { byId, svg } from "./dom.js";
import { counted, showLength, showWeight } from "./figures.js";
import { standing } from "./floors.js";
import { centre } from "./geometry.js";
import { boxOnSheet, cellOf, sheet, toSheet } from "./layout.js";
import { LETTER_WIDTH, pathOf } from "./pieces.js";
import { job, store, verdictOf } from "./store.js";

const SUPPORT_FONT = 13;

const layer = byId("marks", SVGGElement);
/** For each bin, what its marks were drawn from. @type {{ sources: unknown[], element: SVGGElement }[]} */
const drawn = [];

/** @param {number} index @param {Verdict | null} verdict @param {Frame} frame */
function heading(index, verdict, frame) {
  const { name } = job.bins[store.state.loads[index].bin];
  const faults = verdict?.faults.length ?? 0;
  const figures = verdict ? (job.weighed ? showWeight(verdict.weight) : "") : "empty";
  return svg(
    "text",
    { class: "heading", x: frame.x, y: frame.y - 17, "data-heading": index },
    svg("tspan", { class: "name" }, `${index + 1} · ${name.length > 32 ? `${name.slice(0, 31)}…` : name}`),
    svg("tspan", { dx: 12 }, figures),
    faults > 0 && svg("tspan", { dx: 12, class: "broken" }, counted(faults, "fault")),
  );
}

/** The loading metres as a dimension line, and each support with its load. @param {Load} load @param {Verdict} verdict @param {Frame} frame */
function underside(load, verdict, frame) {
  const { left, right, high } = boxOnSheet(frame, frame.floor);
  const [end] = toSheet(frame, [frame.floor.left + verdict.loadingLength, 0]);
  const y = high + 20;
  const figure = (/** @type {number} */ x, /** @type {string} */ text) => svg("text", { class: "measure", x, y }, text);
  // The kingpin rests on the tractor, whose axles say more. The steer axle is ahead of the bin, and drawn at its front.
  const onTheGround = verdict.axles.length > 2 ? verdict.axles.slice(1) : verdict.axles;
  let written = left - 34;
  const supports = onTheGround
    .toSorted((a, b) => a.x - b.x)
    .map(({ name, x, load: carried, holds }) => {
      const at = Math.max(left - 12, Math.min(right + 12, toSheet(frame, [x, 0])[0]));
      const transform = `translate(${at} ${high + 32})`;
      const weight = showWeight(carried);
      const half = (SUPPORT_FONT * LETTER_WIDTH * `${name} ${weight}`.length) / 2;
      const middle = Math.max(written + 8 + half, Math.min(right + 26 - half, at));
      written = middle + half;
      const place = { x: middle - at, y: 23, "font-size": SUPPORT_FONT };
      const text = svg("text", place, `${name} `, svg("tspan", { class: "name" }, weight));
      return svg(
        "g",
        { class: holds ? "support" : "support broken", transform },
        svg("path", { d: "M0,0l7,11h-14z" }),
        text,
      );
    });
  const showsFree = !job.bins[load.bin].open && right - end > 110;
  return [
    svg("path", { class: "dimension", d: `M${left},${y - 5}v10m0,-5H${end}m0,-5v10` }),
    figure((left + end) / 2, `${showLength(verdict.loadingLength)} loaded`),
    showsFree && figure((end + right) / 2, `${showLength(right > end ? verdict.freeLength : 0)} free`),
    ...supports,
  ];
}

/** @param {Load} load @param {Verdict} verdict @param {(point: Point) => Point} place */
function balance(load, verdict, place) {
  const { envelope } = job.bins[load.bin];
  const at = (/** @type {Point} */ point) => `translate(${place(point)})`;
  const quarters = svg("path", { d: "M0,0V-8A8,8 0 0 1 8,0ZM0,0V8A8,8 0 0 1 -8,0Z" });
  return [
    envelope && svg("path", { class: "envelope", d: pathOf({ rings: envelope, radius: 0 }, place) }),
    svg("path", { class: "target", transform: at(verdict.target), d: "M-15,0H15M0,-15V15" }),
    verdict.laterCgs.length > 0 &&
      svg("path", { class: "trail", d: `M${[verdict.cg, ...verdict.laterCgs].map(place).join("L")}` }),
    ...verdict.laterCgs.map((cg) => svg("circle", { class: "later-cg", r: 3.5, transform: at(cg) })),
    svg("g", { class: "cg", transform: at(verdict.cg) }, svg("circle", { r: 8 }), quarters),
  ];
}

/** The way in of the copy that is loaded at this step. @param {Copy} copy @param {Frame} frame */
function wayIn(copy, frame) {
  const [floor, box] = [boxOnSheet(frame, frame.floor), boxOnSheet(frame, boxOf(copy))];
  const [x, y] = centre(box);
  /** @type {Record<string, string>} */
  const ways = {
    rear: `M${floor.right + 30},${y}H${box.right + 4}m9,-6l-9,6l9,6`,
    left: `M${x},${floor.high + 30}V${box.high + 4}m-6,9l6,-9l6,9`,
    right: `M${x},${floor.low - 30}V${box.low - 4}m-6,-9l6,9l6,-9`,
  };
  return copy.door !== null && copy.door in ways && svg("path", { class: "way", d: ways[copy.door] });
}

/** A grip that turns one stack which may stand at any angle. @param {Copy[]} copies @param {Frame} frame */
function turningGrip(copies, frame) {
  const turnsFreely = (/** @type {Copy} */ copy) => job.items[copy.item].rotations === null && !isFixed(copy);
  if (stacksOf(copies).length !== 1 || !copies.every(turnsFreely)) return null;
  const box = boxOnSheet(frame, boxOf(copies[0]));
  const sign = svg("use", { href: "#i-turn-left", x: -6, y: -28, width: 12, height: 12 });
  const parts = [svg("path", { d: "M0,0V-13" }), svg("circle", { cy: -22, r: 9 }), sign];
  const reach = svg("circle", { class: "reach", cy: -22, r: 20 });
  return svg(
    "g",
    { class: "grip", "data-grip": 1, transform: `translate(${centre(box)[0]} ${box.low})` },
    ...parts,
    reach,
  );
}

/** @param {number} index */
function marks(index) {
  const [load, verdict, frame] = [store.state.loads[index], verdictOf(index), sheet.frames[index]];
  const place = (/** @type {Point} */ point) => toSheet(frame, point);
  const traced = (/** @type {string} */ kind, /** @type {Copy[]} */ copies) =>
    stacksOf(copies).map(([copy]) => svg("path", { class: kind, d: pathOf(outlineOf(copy), place) }));
  const [isActive, copies] = [index === store.active, standing(index)];
  const atFault = new Set(verdict?.faults.flatMap((fault) => fault.copies));
  const chosen = isActive ? copies.filter((copy) => store.selection.has(copy.id)) : [];
  const current = isActive && store.step !== null ? copies.slice(-1) : [];
  const stepping = isActive && store.step !== null;
  const cell = cellOf(frame);
  const card = {
    x: cell.left + 4,
    y: cell.low + 6,
    width: cell.right - cell.left - 8,
    height: cell.high - cell.low - 12,
  };
  return svg(
    "g",
    { class: verdict?.faults.length ? "at-fault" : null },
    isActive && sheet.frames.length > 1 && svg("rect", { class: "active-bin", rx: 8, ...card }),
    heading(index, verdict, frame),
    ...(stepping ? traced("to-come", load.copies.slice(copies.length)) : []),
    ...traced(
      "fault",
      copies.filter((copy) => atFault.has(copy.id)),
    ),
    ...traced("chosen", [...chosen, ...current]),
    ...(verdict && !stepping ? [...underside(load, verdict, frame), ...balance(load, verdict, place)] : []),
    ...current.map((copy) => wayIn(copy, frame)),
    turningGrip(chosen, frame),
  );
}

export function drawMarks() {
  const { loads } = store.state;
  for (const { element } of drawn.splice(loads.length)) element.remove();
  loads.forEach((load, index) => {
    const focus = index === store.active ? [store.selection, store.step, store.dragging, loads.length] : [];
    const sources = [load, verdictOf(index), JSON.stringify(sheet.frames[index]), focus.length, ...focus];
    if (sources.every((source, at) => source === drawn[index]?.sources[at])) return;
    const element = marks(index);
    if (drawn[index]) drawn[index].element.replaceWith(element);
    else layer.append(element);
    drawn[index] = { sources, element };
  });
}
