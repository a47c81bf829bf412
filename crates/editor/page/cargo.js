// The job's items as they stand in a load.

/** @import { Box, Copy, Load, Outline } from "./types.js" */
import { around, boxShifted, centre, minus, moved, normalised, shifted, turned } from "./geometry.js";
import { job } from "./store.js";

const MOST_POSES = 20_000;
/** @type {Map<string, Outline>} */
const poses = new Map();

/** An item turned about its own origin. @param {number} item @param {number} rotation */
export function pose(item, rotation) {
  if (poses.size > MOST_POSES) poses.clear();
  const key = `${item} ${rotation}`;
  const outline = poses.get(key) ?? turned(job.items[item].shape, rotation);
  poses.set(key, outline);
  return outline;
}

/** @param {Copy} copy */
export const outlineOf = (copy) => shifted(pose(copy.item, copy.rotation), [copy.x, copy.y]);

/** @param {Copy} copy @returns {Box} */
export const boxOf = (copy) => boxShifted(pose(copy.item, copy.rotation).box, [copy.x, copy.y]);

/** @param {Copy[]} copies At least one. */
export const boxAround = (copies) => around(copies.map(boxOf));

/** The copies by stack, each from the floor up. @param {Copy[]} copies */
export function stacksOf(copies) {
  /** @type {Map<number, Copy[]>} */
  const stacks = new Map();
  for (const copy of copies) stacks.set(copy.stack, [...(stacks.get(copy.stack) ?? []), copy]);
  return [...stacks.values()];
}

/** Copies that leave their places. Those from one stack stay one, and part from the rest of it. @param {Copy[]} copies */
export const lifted = (copies) =>
  stacksOf(copies).flatMap((stack) => stack.map((copy, below) => ({ ...copy, stack: stack[0].id, tier: below + 1 })));

/** The copy at another angle, with the middle of its box on `middle`. @param {Copy} copy @param {number} rotation */
export function turnedTo(copy, rotation, middle = centre(boxOf(copy))) {
  const next = { ...copy, rotation };
  return moved([next], minus(middle, centre(boxOf(next))))[0];
}

/** The next angle that the job lists, or `step` further for an item that turns freely. @param {Copy} copy @param {number} step */
export function nextAngle(copy, step) {
  const { rotations } = job.items[copy.item];
  if (!rotations) return normalised(copy.rotation + step);
  const ahead = (/** @type {number} */ angle) => normalised(Math.sign(step) * (angle - copy.rotation) - 1e-6);
  return rotations.reduce((best, angle) => (ahead(angle) < ahead(best) ? angle : best));
}

/** @param {Copy} copy */
export const canTurn = (copy) => (job.items[copy.item].rotations?.length ?? 2) > 1;

/** @param {Copy} copy */
export const isFixed = (copy) => job.items[copy.item].place !== null;

/** A copy from the tray, with an id that no other has. @param {number} item @param {Load[]} loads @returns {Copy} */
export function newCopy(item, loads) {
  const id = 1 + loads.reduce((most, load) => load.copies.reduce((most, copy) => Math.max(most, copy.id), most), 0);
  const { rotations, place } = job.items[item];
  const [x, y, rotation] = place ?? [0, 0, rotations?.[0] ?? 0];
  return { id, item, x, y, rotation, pinned: false, stack: id, tier: 1, door: null };
}

/**
 * The loads with `copies` taken from wherever they are, and put last into load `into`, if that is given.
 * @param {Load[]} loads @param {Copy[]} copies @param {number | null} into @returns {Load[]}
 */
export function withCopies(loads, copies, into) {
  const ids = new Set(copies.map((copy) => copy.id));
  return loads.map((load, index) => {
    const kept = load.copies.filter((copy) => !ids.has(copy.id));
    if (index === into) return { ...load, copies: [...kept, ...copies] };
    return kept.length === load.copies.length ? load : { ...load, copies: kept };
  });
}
