// What buttons and keys do to the selection and the bins.

/** @import { Copy, Point } from "./types.js" */
import { reveal } from "./camera.js";
import {
  boxAround,
  boxOf,
  canTurn,
  isFixed,
  lifted,
  newCopy,
  nextAngle,
  stacksOf,
  turnedTo,
  withCopies,
} from "./cargo.js";
import { centre, minus, moved, size } from "./geometry.js";
import { boxOnSheet, cellOf, sheet } from "./layout.js";
import { freeTravel, inFreeCorner, keptInside, snapped, stackedOn, surroundings } from "./snap.js";
import { activeLoad, job, select, selected, store } from "./store.js";
import { edit } from "./sync.js";
import { toast } from "./toast.js";

/** The selection, if it may be moved. */
export function movable() {
  const copies = selected();
  const fixed = copies.find(isFixed);
  if (fixed) toast(`The job fixes “${job.items[fixed.item].name}” in its place.`);
  return lifted(copies.filter((copy) => !isFixed(copy)));
}

/** @param {Copy[]} copies */
const placeOf = (copies, index = store.active) => surroundings(store.state.loads[index], copies);

/** @param {Copy[]} copies @param {number} into @param {boolean} merge */
function put(copies, into = store.active, merge = false) {
  if (copies.length === 0) return;
  edit(withCopies(store.state.loads, copies, into), { merge });
  reveal(boxOnSheet(sheet.frames[into], boxAround(copies)));
}

/**
 * A nudge stops where the cargo touches something, and only a further, separate one goes into it.
 * @param {Point} direction @param {number} distance Infinite to slide until it touches. @param {boolean} repeated
 */
export function nudge(direction, distance, repeated = false) {
  const copies = movable();
  if (copies.length === 0) return;
  const place = placeOf(copies);
  const most = Math.min(distance, Math.hypot(...size(sheet.frames[store.active].floor)));
  const free = store.snapping || distance === Infinity ? freeTravel(copies, place, direction, most) : most;
  const touches = free <= 10 * place.slack;
  if (distance === Infinity ? touches || free === most : touches && repeated) return;
  const far = touches ? distance : free;
  put(moved(copies, [direction[0] * far, direction[1] * far]), store.active, repeated);
}

/** Turns each selected stack where it stands, and eases it off what it then touches. @param {(copy: Copy) => number} angle */
export function turnSelection(angle) {
  const copies = movable();
  if (copies.length > 0 && !copies.some(canTurn)) return toast("The job allows this cargo only one angle.");
  const place = copies.length > 0 && placeOf(copies);
  if (!place) return;
  const stacks = stacksOf(copies).map((stack) =>
    keptInside(
      stack.map((copy) => turnedTo(copy, angle(copy))),
      place,
    ),
  );
  const [before, after] = [size(boxAround(copies)), size(boxAround(stacks.flat()))];
  const reach = Math.max(...minus(after, before).map(Math.abs)) / 2 + 10 * place.slack;
  put(store.snapping && stacks.length === 1 ? keptInside(snapped(stacks[0], place, reach), place) : stacks.flat());
}

/** @param {number} step Degrees, anticlockwise. */
export const turn = (step) => turnSelection((copy) => nextAngle(copy, step));

/** Sets the selection's distance from the front wall (axis 0) or the left one. @param {number} axis @param {number} distance */
export function setDistance(axis, distance) {
  const copies = movable();
  if (copies.length === 0) return;
  const [box, { floor }] = [boxAround(copies), sheet.frames[store.active]];
  put(moved(copies, axis === 0 ? [floor.left + distance - box.left, 0] : [0, floor.low + distance - box.low]));
}

/** A pin holds all that is under it too, and what is freed frees all above it. */
export function togglePins() {
  const [load, copies] = [activeLoad(), selected().filter((copy) => !isFixed(copy))];
  if (!load || copies.length === 0) return;
  const pinned = !copies.every((copy) => copy.pinned);
  const follows = (/** @type {Copy} */ copy) =>
    copies.some(({ stack, tier }) => stack === copy.stack && (pinned ? copy.tier <= tier : copy.tier >= tier));
  const changed = load.copies.map((copy) => (follows(copy) ? { ...copy, pinned } : copy));
  edit(store.state.loads.with(store.active, { ...load, copies: changed }));
}

export function unpinAll() {
  const freed = (/** @type {Copy} */ copy) => ({ ...copy, pinned: false });
  edit(
    store.state.loads.map((load) => ({ ...load, copies: load.copies.map(freed) })),
    { held: [] },
  );
}

/** Whether an item's unplaced copies stay behind when the rest is planned. @param {number} item */
export function toggleHeld(item) {
  const { held, loads } = store.state;
  edit(loads, { held: held.includes(item) ? held.filter((other) => other !== item) : [...held, item] });
}

export function unload() {
  const copies = movable();
  if (copies.length > 0) edit(withCopies(store.state.loads, copies, null));
}

/** Puts copies into the first free corner of a load, or else in its middle, where the fault will show. @param {Copy[]} copies @param {number} into */
function stow(copies, into) {
  const place = placeOf(copies, into);
  const turnedOnce = stacksOf(copies).length === 1 ? copies.map((copy) => turnedTo(copy, nextAngle(copy, 90))) : copies;
  const free = copies.some(isFixed) ? copies : (inFreeCorner(copies, place) ?? inFreeCorner(turnedOnce, place));
  if (!free) toast(`Bin ${into + 1} has no free corner for this. Make room, or pin it and replan.`);
  store.selection = new Set(copies.map((copy) => copy.id));
  put(free ?? moved(copies, minus(centre(sheet.frames[into].floor), centre(boxAround(copies)))), into);
}

/** @param {number} into */
export function sendTo(into) {
  const copies = store.state.loads[into] && into !== store.active ? movable() : [];
  if (copies.length > 0) stow(copies, into);
}

/** @param {number} item */
export function loadFromTray(item) {
  if (activeLoad()) stow([newCopy(item, store.state.loads)], store.active);
  else toast("Add a bin first.");
}

/** The selection on the nearest stack that is of its kind, or `null`. */
export function onNearestStack() {
  const copies = lifted(selected());
  if (stacksOf(copies).length !== 1 || copies.some(isFixed) || job.items[copies[0].item].stack === null) return null;
  const { stacks, slack } = placeOf(copies);
  const apart = (/** @type {Copy[]} */ [lowest]) =>
    Math.hypot(...minus(centre(boxOf(lowest)), centre(boxOf(copies[0]))));
  const others = stacks.filter((stack) => apart(stack) > 10 * slack).sort((a, b) => apart(a) - apart(b));
  const lowest = others.find((stack) => stackedOn(copies, stack, slack));
  return lowest ? stackedOn(copies, lowest, slack) : null;
}

export function stackSelection() {
  const copies = onNearestStack();
  if (copies) put(copies);
  else toast("Nothing else in this bin stacks with the selection.");
}

/** Takes the top off the selected stack, and sets it on the floor. */
export function unstack() {
  const stack = stacksOf(activeLoad()?.copies ?? []).find((stack) => stack.some(({ id }) => store.selection.has(id)));
  const top = stack && stack.length > 1 ? stack.slice(-1) : [];
  if (top.length > 0 && !top.some(isFixed)) stow(lifted(top), store.active);
}

/** Two selected stacks change places. */
export function swap() {
  const stacks = stacksOf(movable());
  if (stacks.length !== 2) return toast("Select two items or stacks to swap.");
  const place = placeOf(stacks.flat());
  const inPlaceOf = (/** @type {Copy[]} */ stack, /** @type {Copy} */ other) => {
    const [box, misfit] = [
      boxOf(other),
      (/** @type {Copy} */ copy) => Math.hypot(...minus(size(boxOf(copy)), size(boxOf(other)))),
    ];
    const fitted = stack.map((copy) => {
      const [same, next] = [copy.rotation, nextAngle(copy, 90)].map((angle) => turnedTo(copy, angle, centre(box)));
      return misfit(next) < misfit(same) - place.slack ? next : same;
    });
    return keptInside(fitted, place);
  };
  put([...inPlaceOf(stacks[0], stacks[1][0]), ...inPlaceOf(stacks[1], stacks[0][0])]);
}

/** Selects the next stack in loading order, or the one before. @param {number} step */
export function selectNext(step) {
  const stacks = stacksOf(activeLoad()?.copies ?? []);
  const at = stacks.findIndex((stack) => stack.some((copy) => store.selection.has(copy.id)));
  const next = stacks.at((at < 0 ? Math.min(0, step) : at + step) % stacks.length);
  if (next)
    show(
      store.active,
      next.map((copy) => copy.id),
    );
}

/** Selects copies, or with none just their bin, and brings them into view. @param {number} index @param {number[]} ids */
export function show(index, ids = []) {
  if (!store.state.loads[index]) return;
  select(index, ids);
  const [frame, copies] = [sheet.frames[index], selected()];
  reveal(copies.length > 0 ? boxOnSheet(frame, boxAround(copies)) : cellOf(frame));
}

export const selectAll = () => select(store.active, activeLoad()?.copies.map((copy) => copy.id) ?? []);

/** @param {number} bin */
export function addBin(bin) {
  edit([...store.state.loads, { bin, copies: [], verdict: null }]);
  show(store.state.loads.length - 1);
}

/** Its cargo goes to the tray. */
export const removeBin = () => edit(store.state.loads.toSpliced(store.active, 1));
