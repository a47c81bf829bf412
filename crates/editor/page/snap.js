// Where cargo comes to rest: against walls and neighbours, in line with them, or on a stack.

/** @import { Box, Copy, Load, Outline, Point } from "./types.js" */
import { boxAround, boxOf, outlineOf, stacksOf, turnedTo } from "./cargo.js";
import { travel } from "./contact.js";
import { around, boxShifted, centre, grown, meet, minus, moved, outlined, size } from "./geometry.js";
import { job } from "./store.js";

/** What stands still in a bin while some copies move. @typedef {ReturnType<typeof surroundings>} Surroundings */

/** A detailed outline needs no more than this to feel its neighbours, and more would slow the drag. */
const MOST_FEELERS = 40;
const OPEN_LENGTH_IN_WIDTHS = 1e4;

/** @param {Load} load @param {Copy[]} moving */
export function surroundings(load, moving) {
  const bin = job.bins[load.bin];
  const ids = new Set(moving.map((copy) => copy.id));
  const stacks = stacksOf(load.copies.filter((copy) => !ids.has(copy.id)));
  const stretch = bin.open ? OPEN_LENGTH_IN_WIDTHS : 1;
  // Seen from the cargo, the walls are material, so their rings run the other way.
  const rings = bin.floor.map((ring) => ring.map(([x, y]) => /** @type {Point} */ ([x * stretch, y])).reverse());
  const walls = outlined({ rings, radius: 0 });
  const solids = [
    ...bin.keepOut.map((rings) => ({ outline: outlined({ rings, radius: 0 }), gap: 0 })),
    ...stacks.map(([lowest]) => ({ outline: outlineOf(lowest), gap: job.clearance })),
  ];
  return {
    stacks,
    solids,
    obstacles: [{ outline: walls, gap: bin.margin }, ...solids],
    room: grown(walls.box, -bin.margin),
    slack: 1e-8 * size(walls.box)[1],
  };
}

/** The lowest copy of each stack, and of a large selection only those at its rim. @param {Copy[]} copies */
function feelers(copies) {
  const [whole, lowest] = [boxAround(copies), stacksOf(copies).map(([copy]) => copy)];
  const depth = (/** @type {Box} */ box) =>
    Math.min(box.left - whole.left, whole.right - box.right, box.low - whole.low, whole.high - box.high);
  return lowest.sort((a, b) => depth(boxOf(a)) - depth(boxOf(b))).slice(0, MOST_FEELERS);
}

/** @param {Outline[]} movers @param {Surroundings} place @param {Point} direction @param {number} least @param {number} most */
function firstContact(movers, { obstacles, slack }, direction, least, most) {
  let best = Infinity;
  for (const mover of movers) {
    const path = around([least, most].map((far) => boxShifted(mover.box, [direction[0] * far, direction[1] * far])));
    for (const { outline, gap } of obstacles) {
      if (!meet(grown(path, gap + slack), outline.box)) continue;
      best = Math.min(best, travel(mover, outline, direction, { gap, least, most, slack }));
    }
  }
  return best;
}

/** How far the copies can go before they touch something, up to `most`. @param {Copy[]} copies @param {Surroundings} place @param {Point} direction @param {number} most */
export function freeTravel(copies, place, direction, most) {
  const movers = stacksOf(copies).map(([lowest]) => outlineOf(lowest));
  return Math.min(most, firstContact(movers, place, direction, -10 * place.slack, most));
}

/** @param {number} axis @param {number} distance @returns {Point} */
const along = (axis, distance) => (axis === 0 ? [distance, 0] : [0, distance]);

/** @param {number[]} distances */
const nearest = (distances) => distances.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a), Infinity);

/** The least move along an axis that lines a box up with a neighbour, or with the middle of the bin. @param {Box} box @param {Surroundings} place @param {number} axis */
function toLineUp(box, { solids, room }, axis) {
  const near = grown(box, Math.max(...size(box)) + job.clearance);
  const sides = axis === 0 ? /** @type {const} */ (["left", "right"]) : /** @type {const} */ (["low", "high"]);
  const neighbours = solids.filter(({ outline }) => meet(near, outline.box));
  const toSides = neighbours.flatMap(({ outline }) => sides.map((side) => outline.box[side] - box[side]));
  return nearest([...toSides, centre(room)[axis] - centre(box)[axis]]);
}

/** The copies, moved by up to `reach` each way to where they touch or line up. @param {Copy[]} copies @param {Surroundings} place @param {number} reach */
export function snapped(copies, place, reach) {
  const rim = feelers(copies);
  /** @type {Point} */
  const offset = [0, 0];
  const toTouch = (/** @type {number} */ axis) => {
    const movers = moved(rim, offset).map(outlineOf);
    return nearest([1, -1].map((sign) => sign * firstContact(movers, place, along(axis, sign), -reach, reach)));
  };
  const axes = Math.abs(toTouch(0)) <= Math.abs(toTouch(1)) ? [0, 1] : [1, 0];
  const loose = [];
  for (const axis of axes) {
    const distance = toTouch(axis);
    if (Number.isFinite(distance)) offset[axis] += distance;
    else loose.push(axis);
  }
  for (const axis of loose) {
    const distance = toLineUp(boxShifted(boxAround(copies), offset), place, axis);
    if (Math.abs(distance) <= reach) offset[axis] += distance;
  }
  // Against a slope or a curve, a move along one axis spoils the touch along the other.
  for (let round = 0; round < 2 * MOST_FEELERS; round++) {
    const axis = axes[round % 2];
    const distance = loose.includes(axis) ? 0 : toTouch(axis);
    if (Number.isFinite(distance) && Math.abs(offset[axis] + distance) <= 2 * reach) offset[axis] += distance;
    if (round > 0 && !(Math.abs(distance) > place.slack) && (loose.length > 0 || round > 1)) break;
  }
  return moved(copies, offset);
}

/** The copies on top of a stack, if they are of its kind and can be turned to its footprint. @param {Copy[]} copies @param {Copy[]} stack @param {number} slack */
export function stackedOn(copies, stack, slack) {
  const [base, kind] = [outlineOf(stack[0]), job.items[stack[0].item].stack];
  const near = (/** @type {Point} */ a, /** @type {Point} */ b) => Math.hypot(...minus(a, b)) <= 10 * slack;
  const covers = (/** @type {Copy} */ copy) => {
    const { box, rings } = outlineOf(copy);
    return near(size(box), size(base.box)) && rings[0].every((at) => base.rings[0].some((other) => near(at, other)));
  };
  const onTop = [];
  for (const copy of copies) {
    const { stack: own, rotations } = job.items[copy.item];
    if (kind === null || own !== kind) return null;
    const angles = [copy.rotation, ...(rotations ?? [0, 90, 180, 270].map((turn) => stack[0].rotation + turn))];
    const fitting = angles.map((angle) => turnedTo(copy, angle, centre(base.box))).find(covers);
    if (!fitting) return null;
    onTop.push({ ...fitting, stack: stack[0].stack, tier: stack.length + onTop.length + 1 });
  }
  return onTop;
}

/** The copies on the stack that they hover over, if there is one that suits. @param {Copy[]} copies @param {Surroundings} place */
export function stackedHere(copies, { stacks, slack }) {
  if (job.items[copies[0].item].stack === null || stacksOf(copies).length > 1) return null;
  const middle = centre(boxOf(copies[0]));
  const under = stacks.find(([lowest]) => {
    const box = boxOf(lowest);
    return minus(middle, centre(box)).every((apart, axis) => Math.abs(apart) < 0.35 * size(box)[axis]);
  });
  return under ? stackedOn(copies, under, slack) : null;
}

/** The copies, moved as little as brings them within the bin's length and width. @param {Copy[]} copies @param {Surroundings} place */
export function keptInside(copies, { room }) {
  const box = boxAround(copies);
  return moved(copies, [
    Math.max(room.left - box.left, Math.min(0, room.right - box.right)),
    Math.max(room.low - box.low, Math.min(0, room.high - box.high)),
  ]);
}

/** The copies in the foremost corner where their box is free, or `null`. @param {Copy[]} copies @param {Surroundings} place */
export function inFreeCorner(copies, { solids, room, slack }) {
  const box = boxAround(copies);
  const taken = solids.map(({ outline, gap }) => grown(outline.box, gap));
  const lefts = [...new Set([room.left, ...taken.map((other) => other.right)])].sort((a, b) => a - b);
  for (const left of lefts.filter((left) => left >= room.left && left + size(box)[0] <= room.right + slack)) {
    const inColumn = taken.filter((other) => other.right > left + slack && other.left < left + size(box)[0] - slack);
    let low = room.low;
    for (const other of inColumn.sort((a, b) => a.low - b.low)) {
      if (other.low < low + size(box)[1] - slack) low = Math.max(low, other.high);
    }
    if (low + size(box)[1] <= room.high + slack) return moved(copies, [left - box.left, low - box.low]);
  }
  return null;
}
