// Outlines and their boxes, for drawing and snapping. Whether a place is legal is for the server to say.

/** @import { Box, Copy, Outline, Point, Shape } from "./types.js" */

/** @param {Shape} shape @returns {Outline} */
export function outlined(shape) {
  const box = { left: Infinity, right: -Infinity, low: Infinity, high: -Infinity };
  for (const [x, y] of shape.rings[0]) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.low = Math.min(box.low, y);
    box.high = Math.max(box.high, y);
  }
  return { rings: shape.rings, radius: shape.radius, box: grown(box, shape.radius) };
}

/** @param {Shape} shape @param {(point: Point) => Point} change */
const mapped = (shape, change) =>
  outlined({ rings: shape.rings.map((ring) => ring.map(change)), radius: shape.radius });

/** Quarter turns are exact, as they are for the verifier. @param {Shape} shape @param {number} degrees */
export function turned(shape, degrees) {
  const exact = degrees % 90 === 0 ? Math.round : (/** @type {number} */ value) => value;
  const [cos, sin] = [Math.cos, Math.sin].map((ratio) => exact(ratio((degrees * Math.PI) / 180)));
  return mapped(shape, ([x, y]) => [x * cos - y * sin, x * sin + y * cos]);
}

/** @param {Shape} shape @param {Point} offset */
export const shifted = (shape, [dx, dy]) => mapped(shape, ([x, y]) => [x + dx, y + dy]);

/** @param {Copy[]} copies @param {Point} offset @returns {Copy[]} */
export const moved = (copies, [dx, dy]) => copies.map((copy) => ({ ...copy, x: copy.x + dx, y: copy.y + dy }));

/** @param {Box} box @param {number} by @returns {Box} */
export const grown = (box, by) => ({
  left: box.left - by,
  right: box.right + by,
  low: box.low - by,
  high: box.high + by,
});

/** @param {Box} box @param {Point} offset @returns {Box} */
export const boxShifted = (box, [dx, dy]) => ({
  left: box.left + dx,
  right: box.right + dx,
  low: box.low + dy,
  high: box.high + dy,
});

/** @param {Box[]} boxes At least one. @returns {Box} */
export const around = (boxes) =>
  boxes.reduce((all, box) => ({
    left: Math.min(all.left, box.left),
    right: Math.max(all.right, box.right),
    low: Math.min(all.low, box.low),
    high: Math.max(all.high, box.high),
  }));

/** @param {Box} a @param {Box} b */
export const meet = (a, b) => a.left <= b.right && b.left <= a.right && a.low <= b.high && b.low <= a.high;

/** @param {Box} box @returns {Point} */
export const centre = (box) => [(box.left + box.right) / 2, (box.low + box.high) / 2];

/** @param {Box} box @returns {Point} */
export const size = (box) => [box.right - box.left, box.high - box.low];

/** @param {Point} to @param {Point} from @returns {Point} */
export const minus = (to, from) => [to[0] - from[0], to[1] - from[1]];

/** @param {Shape} shape @returns {[Point, Point][]} */
export const edges = (shape) =>
  shape.rings.flatMap((ring) =>
    ring.map((start, index) => /** @type {[Point, Point]} */ ([start, ring[(index + 1) % ring.length]])),
  );

/** An angle from 0 up to 360. @param {number} degrees */
export const normalised = (degrees) => ((degrees % 360) + 360) % 360;

/** A box within the material, about as large as can be, for a label. @param {Outline} outline @returns {Box} */
export function roomWithin(outline) {
  const { box, radius } = outline;
  if (radius > 0) return grown(box, -0.22 * radius);
  const [sides, [length, width]] = [edges(outline), size(box)];
  /** How far the material goes both ways from a point, along an axis. @param {Point} at @param {0 | 1} axis */
  const reach = (at, axis) => {
    const level = at[1 - axis];
    const crossings = sides
      .filter(([a, b]) => a[1 - axis] > level !== b[1 - axis] > level)
      .map(
        ([a, b]) => a[axis] + ((b[axis] - a[axis]) * (level - a[1 - axis])) / (b[1 - axis] - a[1 - axis]) - at[axis],
      );
    const inside = crossings.filter((distance) => distance > 0).length % 2 === 1;
    return inside ? Math.min(...crossings.map(Math.abs)) : 0;
  };
  let [best, most] = [grown(box, -Math.min(length, width) / 2), 0];
  for (let cell = 0; cell < 49; cell++) {
    const [x, y] = [box.left + (length * ((cell % 7) + 1)) / 8, box.low + (width * (Math.floor(cell / 7) + 1)) / 8];
    const [farX, farY] = [reach([x, y], 0), reach([x, y], 1)];
    if (farX === 0 || farY === 0) continue;
    // A notch may reach in between the two axes.
    const clear = sides.reduce(
      (share, [corner]) => Math.min(share, Math.max(Math.abs(corner[0] - x) / farX, Math.abs(corner[1] - y) / farY)),
      1,
    );
    const [along, across] = [clear * farX, clear * farY];
    const worth = along * across * Math.min(along, across);
    if (worth > most) [best, most] = [{ left: x - along, right: x + along, low: y - across, high: y + across }, worth];
  }
  return best;
}
