// Mouse, pen and fingers: what a press turns into.

/** @import { Copy, Point } from "./types.js" */
import { fit, fromWindow, isOnStage, pan, stage, towardsRim, zoomBy } from "./camera.js";
import { boxOf, newCopy } from "./cargo.js";
import { loadFromTray, movable } from "./commands.js";
import { byId, dataOf } from "./dom.js";
import { standing } from "./floors.js";
import { centre, meet, minus, outlined } from "./geometry.js";
import { Hand } from "./hand.js";
import { boxOnSheet, cellOf, nearestBin, sheet, toBin } from "./layout.js";
import { select, store } from "./store.js";
import { catchUp } from "./sync.js";

/** @typedef {{ move: (at: Point, event: PointerEvent) => void, end: (keep: boolean) => void, hand?: Hand }} Gesture */
/** What a press does if it stays put, and what if it moves. @typedef {{ tap?: () => void, drag: () => Gesture | null }} Intent */

const RIM_PIXELS_PER_FRAME = 10;

/** @type {(Intent & { pointer: number, start: Point, last: PointerEvent, gesture?: Gesture | null }) | null} */
let press = null;
/** Where each finger on the stage is. @type {Map<number, Point>} */
const fingers = new Map();

/** @param {MouseEvent} event @returns {Point} */
const where = (event) => [event.clientX, event.clientY];

/** @param {Copy[]} copies @param {number | null} from @param {Point} grip @param {"moveTo" | "turnTo"} how @returns {Gesture | null} */
function carrying(copies, from, grip, how = "moveTo") {
  if (copies.length === 0) return null;
  const hand = new Hand(copies, from, grip);
  return {
    hand,
    move: (at, event) => hand[how](at, store.snapping !== event.altKey),
    end: (keep) => hand.release(keep),
  };
}

/** @param {Point} start @returns {Gesture} */
function panning(start) {
  let last = start;
  const move = (/** @type {Point} */ at) => {
    pan(minus(at, last));
    last = at;
  };
  return { move, end: () => {} };
}

/** Selects all that a frame touches, in the bin where it starts. @param {Point} start @param {number} index @param {number[]} kept @returns {Gesture} */
function framing(start, index, kept) {
  const band = byId("band", HTMLElement);
  const move = (/** @type {Point} */ at) => {
    const { left, right, low, high } = outlined({ rings: [[start, at]], radius: 0 }).box;
    Object.assign(band.style, {
      left: `${left}px`,
      top: `${low}px`,
      width: `${right - left}px`,
      height: `${high - low}px`,
    });
    band.hidden = false;
    const { box } = outlined({ rings: [[start, at].map(fromWindow)], radius: 0 });
    const touched = standing(index).filter((copy) => meet(box, boxOnSheet(sheet.frames[index], boxOf(copy))));
    select(index, [...kept, ...touched.map((copy) => copy.id)]);
  };
  return { move, end: () => band.toggleAttribute("hidden", true) };
}

/** @param {PointerEvent} event @returns {Intent} */
function onStage(event) {
  const [start, id] = [where(event), dataOf(event, "copy")];
  const turning = dataOf(event, "grip") !== null;
  const index = turning ? store.active : (dataOf(event, "load") ?? nearestBin(fromWindow(start)));
  if (event.button !== 0 || index < 0) return { drag: () => panning(start) };
  const grip = toBin(sheet.frames[index], fromWindow(start));
  if (turning) return { drag: () => carrying(movable(), index, grip, "turnTo") };

  const adds = event.shiftKey || event.ctrlKey || event.metaKey || store.gathering;
  const kept = adds && index === store.active ? [...store.selection] : [];
  const top = standing(index).find((copy) => copy.id === id);
  if (!top) {
    const pans = event.pointerType === "touch" && !store.gathering;
    return { tap: () => select(index, kept), drag: () => (pans ? panning(start) : framing(start, index, kept)) };
  }
  const stack = standing(index).flatMap((copy) => (copy.stack === top.stack ? [copy.id] : []));
  const wasSelected = index === store.active && stack.some((id) => store.selection.has(id));
  const wasAlone = wasSelected && store.selection.size === stack.length && stack.every((id) => store.selection.has(id));
  if (!wasSelected) select(index, [...kept, ...stack]);
  const tap = () => {
    if (adds && wasSelected)
      select(
        index,
        kept.filter((id) => !stack.includes(id)),
      );
    else if (!adds) select(index, wasAlone ? [top.id] : stack);
  };
  // While stepping through the order, the plan is only looked at.
  return { tap, drag: () => (store.step === null ? carrying(movable(), index, grip) : panning(start)) };
}

/** @param {PointerEvent} event @returns {Intent | null} */
function intentOf(event) {
  if (event.target instanceof Element && event.target.closest("#sheet")) return onStage(event);
  const item = event.button === 0 && store.step === null ? dataOf(event, "item") : null;
  if (item === null) return null;
  const copy = newCopy(item, store.state.loads);
  return { tap: () => loadFromTray(item), drag: () => carrying([copy], null, centre(boxOf(copy))) };
}

/** @param {boolean} keep */
function finish(keep) {
  const ended = press;
  press = null;
  store.pressed = false;
  if (ended?.gesture) ended.gesture.end(keep);
  else if (keep && ended?.gesture === undefined) ended?.tap?.();
  catchUp();
}

const repeatMove = () => press?.gesture?.move(where(press.last), press.last);

/** While cargo is held at the stage's rim, the view moves on. */
function panAtRim() {
  if (!press?.gesture?.hand) return;
  const [dx, dy] = isOnStage(where(press.last)) ? towardsRim(where(press.last)) : [0, 0];
  if (dx || dy) {
    pan([dx * RIM_PIXELS_PER_FRAME, dy * RIM_PIXELS_PER_FRAME]);
    repeatMove();
  }
  requestAnimationFrame(panAtRim);
}

/** @param {PointerEvent} event */
function pinch(event) {
  const [before, at] = [fingers.get(event.pointerId), where(event)];
  const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
  if (!before) return;
  fingers.set(event.pointerId, at);
  if (!other) return;
  pan([(at[0] - before[0]) / 2, (at[1] - before[1]) / 2]);
  const spread = Math.hypot(...minus(at, other)) / Math.max(1, Math.hypot(...minus(before, other)));
  zoomBy(spread, [(at[0] + other[0]) / 2, (at[1] + other[1]) / 2]);
}

/** @param {PointerEvent} event */
function down(event) {
  if (event.pointerType === "touch" && isOnStage(where(event))) fingers.set(event.pointerId, where(event));
  if (press) return finish(false);
  const intent = fingers.size < 2 && intentOf(event);
  if (!intent) return;
  press = { ...intent, pointer: event.pointerId, start: where(event), last: event };
  store.pressed = true;
  // What was pressed may be redrawn, and a touch whose element is gone would not be heard of again.
  stage.setPointerCapture(event.pointerId);
  stage.focus({ preventScroll: true });
}

/** @param {PointerEvent} event */
function move(event) {
  pinch(event);
  if (press?.pointer !== event.pointerId) return;
  press.last = event;
  const threshold = event.pointerType === "touch" ? 7 : 3;
  if (press.gesture === undefined && Math.hypot(...minus(where(event), press.start)) > threshold) {
    press.gesture = press.drag();
    panAtRim();
  }
  repeatMove();
}

/** @param {PointerEvent} event */
function up(event) {
  fingers.delete(event.pointerId);
  if (press?.pointer === event.pointerId) finish(event.type === "pointerup");
}

/** @param {WheelEvent} event */
function wheel(event) {
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const zooms = event.ctrlKey || event.metaKey;
  if (zooms) zoomBy(Math.exp(-Math.max(-30, Math.min(30, pixels * event.deltaY)) / 120), where(event));
  else pan([-pixels * event.deltaX, -pixels * event.deltaY]);
  repeatMove();
}

/** Keys during a drag: Escape gives it up, and R turns what is held. Says whether a drag is on. @param {KeyboardEvent} event */
export function dragTakesKey(event) {
  if (!press?.gesture) return false;
  if (event.key === "Escape") finish(false);
  else if (event.key.toLowerCase() === "r") press.gesture.hand?.turn(event.shiftKey ? -90 : 90);
  repeatMove();
  return true;
}

export function listenToPointers() {
  addEventListener("pointerdown", down);
  addEventListener("pointermove", move);
  addEventListener("pointerup", up);
  addEventListener("pointercancel", up);
  stage.addEventListener("wheel", wheel, { passive: false });
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener("dblclick", (event) => {
    const onSheet = document.elementFromPoint(...where(event))?.closest("#sheet");
    const frame = onSheet && store.selection.size === 0 && sheet.frames[nearestBin(fromWindow(where(event)))];
    if (frame) fit(cellOf(frame));
  });
}
