// The keyboard. The help lists this same table.

/** @import { Point } from "./types.js" */
import { fit, zoomBy } from "./camera.js";
import * as commands from "./commands.js";
import { byId, html } from "./dom.js";
import { nudgeStep, showLength } from "./figures.js";
import { dragTakesKey } from "./pointer.js";
import { goToStep, toggleSteps } from "./steps.js";
import { select, store } from "./store.js";
import { act } from "./sync.js";

/** @type {Record<string, Point>} */
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };
const help = byId("help", HTMLDialogElement);

/** @param {KeyboardEvent} event */
const sign = (event) => (event.shiftKey ? -1 : 1);

/** @param {KeyboardEvent} event */
function arrow(event) {
  const direction = ARROWS[event.key.toLowerCase()];
  if (store.step !== null) return goToStep(store.step + direction[0] + direction[1]);
  const distance = event.ctrlKey || event.metaKey ? Infinity : nudgeStep * (event.shiftKey ? 10 : 1);
  commands.nudge(direction, distance, event.repeat);
}

function backOut() {
  if (store.state.search !== null) act("stop");
  else if (store.step !== null) toggleSteps();
  else select(store.active, []);
}

/** How the help names the keys, what it says of them, the keys themselves, and what they do. @type {[string, string, string[], (event: KeyboardEvent) => void][]} */
const KEYS = [
  [
    "N, Shift N",
    "Select the next item in loading order, or the one before",
    ["n"],
    (event) => commands.selectNext(sign(event)),
  ],
  ["B, Shift B", "Go to the next bin, or the one before", ["b"], (event) => commands.show(store.active + sign(event))],
  ["Ctrl A", "Select all in the bin", ["ctrl a"], commands.selectAll],
  ["Arrows", `Nudge by ${showLength(nudgeStep)}, or ten times that with Shift`, Object.keys(ARROWS), arrow],
  ["Ctrl Arrows", "Slide until it touches", Object.keys(ARROWS).map((key) => `ctrl ${key}`), arrow],
  ["R, Shift R", "Turn, also during a drag", ["r"], (event) => commands.turn(90 * sign(event))],
  ["[ ]", "Turn by 5°, where any angle is allowed", ["[", "]"], (event) => commands.turn(event.key === "[" ? 5 : -5)],
  ["S", "Put on the nearest stack of its kind", ["s"], commands.stackSelection],
  ["U", "Take the top off the stack", ["u"], commands.unstack],
  ["X", "Swap two selected items", ["x"], commands.swap],
  [
    "Page Up, Page Down",
    "Move to the bin before, or the next",
    ["pageup", "pagedown"],
    (event) => commands.sendTo(store.active + (event.key === "PageUp" ? -1 : 1)),
  ],
  ["Delete", "Unload to the tray", ["delete", "backspace"], commands.unload],
  ["P", "Pin or unpin", ["p"], commands.togglePins],
  ["Ctrl Enter", "Replan around the pins", ["ctrl enter"], () => act("replan")],
  ["Ctrl Z", "Undo", ["ctrl z"], (event) => act(event.shiftKey ? "redo" : "undo")],
  ["Ctrl Y", "Redo", ["ctrl y"], () => act("redo")],
  ["Ctrl S", "Save", ["ctrl s"], () => act("save")],
  ["L", "Step through the loading order, with the arrows", ["l"], toggleSteps],
  ["+ −", "Zoom", ["+", "=", "-"], (event) => zoomBy(event.key === "-" ? 0.8 : 1.25)],
  ["0", "Show the whole plan", ["0"], () => fit()],
  ["Esc", "Give up a drag, stop the search, or select nothing", ["escape"], backOut],
  ["?", "This help", ["?"], () => help.showModal()],
];

/** @param {KeyboardEvent} event */
function press(event) {
  if (help.open || dragTakesKey(event)) return;
  const command = (event.ctrlKey || event.metaKey) && !event.altKey;
  const key = `${command ? "ctrl " : ""}${event.key.toLowerCase()}`;
  const inField = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  const action = KEYS.find(([, , keys]) => keys.includes(key))?.[3];
  if (!action || (inField && key !== "ctrl s") || (event.altKey && key in ARROWS)) return;
  event.preventDefault();
  if (inField) byId("stage", HTMLElement).focus();
  action(event);
}

export function listenToKeys() {
  addEventListener("keydown", press);
  const rows = KEYS.flatMap(([keys, what]) => [html("dt", {}, keys), html("dd", {}, what)]);
  byId("key-list", HTMLElement).replaceChildren(...rows);
  byId("show-help", HTMLElement).addEventListener("click", () => help.showModal());
}
