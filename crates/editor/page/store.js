// What the page knows, and who is told when it changes.

/** @import { Load, Verdict } from "./types.js" */
import { fetchJob, fetchState } from "./server.js";

export const [job, firstState] = await Promise.all([fetchJob(), fetchState()]);

export const store = {
  state: firstState,
  /** The index of the load that the panel describes, and that holds the selection. */
  active: 0,
  /** The ids of the selected copies. @type {Set<number>} */
  selection: new Set(),
  /** During a drag, the verdicts on the loads that it changes. @type {Map<number, Verdict | null>} */
  preview: new Map(),
  /** How many of the active load's copies are aboard, while stepping through its order. @type {number | null} */
  step: null,
  colourBy: job.items.some((item) => item.stop !== null) ? "stop" : "item",
  snapping: true,
  /** Whether a tap adds to the selection and a finger draws a frame, for those who have no Shift key. */
  gathering: false,
  /** Whether a pointer is down on the plan, which then keeps still. */
  pressed: false,
  dragging: false,
  /** Whether the server has yet to answer a change. */
  waiting: false,
  connected: true,
};

/** @typedef {"plan" | "status" | "selection" | "preview" | "step" | "colours"} Topic */
/** @type {{ topics: Topic[], listener: () => void }[]} */
const listeners = [];

/** Calls `listener` now, and after each change of any of the `topics`. @param {Topic[]} topics @param {() => void} listener */
export function watch(topics, listener) {
  listeners.push({ topics, listener });
  listener();
}

/** @param {Topic[]} changed */
export function announce(...changed) {
  for (const { topics, listener } of listeners) if (topics.some((topic) => changed.includes(topic))) listener();
}

/** @returns {Load | undefined} */
export const activeLoad = () => store.state.loads[store.active];

/** In loading order. */
export const selected = () => activeLoad()?.copies.filter((copy) => store.selection.has(copy.id)) ?? [];

/** The verdict on a load as it looks now, drag included. @param {number} index */
export function verdictOf(index) {
  const previewed = store.preview.get(index);
  return previewed === undefined ? (store.state.loads[index]?.verdict ?? null) : previewed;
}

/** @param {number} load @param {Iterable<number>} ids */
export function select(load, ids) {
  if (load !== store.active && store.step !== null) store.step = 1;
  store.active = load;
  store.selection = new Set(ids);
  announce("selection");
}

/** How many copies of each item are in no bin. */
export function unplaced() {
  const left = job.items.map((item) => item.quantity);
  for (const load of store.state.loads) for (const copy of load.copies) left[copy.item] -= 1;
  return left.map((count) => Math.max(0, count));
}
