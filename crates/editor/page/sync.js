// Keeps the page and the server in step. A change shows at once, and the server's verdict follows.

/** @import { Copy, Load, State } from "./types.js" */
import { bare, fetchState, Refusal, sendAction } from "./server.js";
import { announce, selected, store } from "./store.js";
import { dismissToast, toast } from "./toast.js";

const RETRY_MILLISECONDS = 1500;

/** @type {({ action: string } & Record<string, unknown>)[]} */
const queue = [];
/** The server's last word, which is not shown during a press or while changes are on their way. */
let latest = store.state;
let shown = store.state;
/** The edition that the plan on screen comes from. */
let edition = store.state.edition;
let lastNotice = store.state.notice?.good ? store.state.notice.serial : 0;

/** Shows the server's last word, if the page is free to. */
export function catchUp() {
  if (store.pressed || store.waiting) return;
  const samePlan = store.state === shown && JSON.stringify(shown.loads) === JSON.stringify(latest.loads);
  if (store.state.search !== null && !samePlan) store.selection = selectionLeftInPlace();
  store.state = shown = latest;
  edition = latest.edition;
  if (latest.notice && latest.notice.serial > lastNotice) {
    lastNotice = latest.notice.serial;
    toast(latest.notice.text, latest.notice.good);
  }
  if (samePlan) return announce("status");
  followSelection();
  announce("plan", "status");
}

/** A search numbers its copies afresh in each plan, so only their places tell which are still the selected ones. */
function selectionLeftInPlace() {
  const place = (/** @type {Copy} */ { item, x, y, rotation }) => `${item} ${x} ${y} ${rotation}`;
  const places = new Set(selected().map(place));
  return new Set(latest.loads[store.active]?.copies.filter((copy) => places.has(place(copy))).map(({ id }) => id));
}

/** The selection stays with its copies, wherever they went. */
function followSelection() {
  const { loads } = store.state;
  const home = loads.findIndex((load) => load.copies.some((copy) => store.selection.has(copy.id)));
  store.active = home >= 0 ? home : Math.max(0, Math.min(store.active, loads.length - 1));
  store.selection = new Set(loads[home]?.copies.map((copy) => copy.id).filter((id) => store.selection.has(id)));
  store.preview = new Map();
}

/** @param {State} state */
function receive(state) {
  if (state.revision >= latest.revision) latest = state;
  store.connected = true;
}

async function drain() {
  if (store.waiting) return;
  store.waiting = true;
  announce("status");
  for (let next = queue.shift(); next; next = queue.shift()) {
    try {
      const state = await sendAction(next.action === "edit" ? { ...next, edition } : next);
      if (next.action !== "stop" && next.action !== "save") edition = state.edition;
      receive(state);
    } catch (error) {
      queue.length = 0;
      if (error instanceof Refusal) toast(error.message, false);
      else store.connected = false;
    }
  }
  store.waiting = false;
  catchUp();
}

/** @param {"undo" | "redo" | "replan" | "stop" | "save"} action */
export function act(action) {
  dismissToast();
  queue.push({ action });
  drain();
}

/**
 * Changes the plan. With `merge`, one undo takes back this change and the one before it.
 * @param {Load[]} loads
 * @param {{ held?: number[], merge?: boolean }} options
 */
export function edit(loads, { held = store.state.held, merge = false } = {}) {
  store.state = { ...store.state, loads, held };
  followSelection();
  const last = queue.at(-1);
  if (merge && last?.action === "edit") Object.assign(last, { loads: bare(loads), held });
  else queue.push({ action: "edit", loads: bare(loads), held, merge });
  drain();
  announce("plan");
}

/** Follows the server for as long as the page is open. */
export async function listen() {
  for (catchUp(); ; catchUp()) {
    try {
      receive(await fetchState(store.connected ? latest.revision : undefined));
    } catch {
      store.connected = false;
      announce("status");
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
}
