// How far an outline travels along an axis before it comes to a given distance from another.

/** @import { Outline, Point } from "./types.js" */
import { edges } from "./geometry.js";

/** @typedef {[Point, Point]} Edge */

/** The edges that face `side` (1 ahead, -1 behind), in a frame where `direction` is along x. @param {Outline} outline @param {Point} direction @param {number} side */
function facing(outline, [dx, dy], side) {
  const inFrame = (/** @type {Point} */ [x, y]) => /** @type {Point} */ ([x * dx + y * dy, y * dx - x * dy]);
  const all = edges(outline).map(([start, end]) => /** @type {Edge} */ ([inFrame(start), inFrame(end)]));
  return outline.radius > 0 ? all : all.filter(([start, end]) => side * (end[1] - start[1]) > 0);
}

/** How far a point travels along x, towards `side`, until it is `gap` from an edge. @param {Point} point @param {Edge} edge @param {number} gap @param {number} side @param {number} slack */
function pointTravel([x, y], [start, end], gap, side, slack) {
  let least = Infinity;
  for (const corner of [start, end]) {
    const beside = Math.abs(corner[1] - y);
    if (beside > gap + slack) continue;
    least = Math.min(least, side * (corner[0] - x) - Math.sqrt(Math.max(0, gap * gap - beside * beside)));
  }
  const [run, rise] = [end[0] - start[0], end[1] - start[1]];
  if (Math.abs(rise) <= slack) return least;
  const outward = (-side * Math.sign(rise) * gap) / Math.hypot(run, rise);
  const share = (y - (start[1] - outward * run)) / rise;
  return share < 0 || share > 1 ? least : Math.min(least, side * (start[0] + outward * rise + share * run - x));
}

/**
 * The least travel from `least` to `most` at which `mover` comes to `gap` from `obstacle`, or else infinity.
 * What it only brushes past, by less than `slack`, does not stop it.
 * @param {Outline} mover @param {Outline} obstacle @param {Point} direction A unit vector.
 * @param {{ gap: number, least: number, most: number, slack: number }} limits
 */
export function travel(mover, obstacle, direction, { gap, least, most, slack }) {
  const reach = gap + mover.radius + obstacle.radius;
  const span = (/** @type {Edge} */ [start, end], /** @type {number} */ axis) =>
    start[axis] < end[axis] ? [start[axis], end[axis]] : [end[axis], start[axis]];
  const measured = (/** @type {Edge} */ edge) => ({ edge, along: span(edge, 0), across: span(edge, 1) });
  const fronts = facing(mover, direction, 1).map(measured);
  let best = Infinity;
  for (const back of facing(obstacle, direction, -1).map(measured)) {
    for (const front of fronts) {
      if (front.across[1] <= back.across[0] - reach + slack || front.across[0] >= back.across[1] + reach - slack)
        continue;
      if (back.along[0] - front.along[1] - reach > most || back.along[1] - front.along[0] < least) continue;
      const distance = Math.min(
        ...front.edge.map((point) => pointTravel(point, back.edge, reach, 1, slack)),
        ...back.edge.map((point) => pointTravel(point, front.edge, reach, -1, slack)),
      );
      if (distance >= least && distance <= most) best = Math.min(best, distance);
    }
  }
  return best;
}
