// The panel on the selection, with a control for all that the keyboard can do to it.

/** @import { Copy, Point } from "./types.js" */
import { boxAround, canTurn, isFixed, stacksOf } from "./cargo.js";
import * as commands from "./commands.js";
import { button, byId, html, icon, refill } from "./dom.js";
import { counted, nudgeStep, plainLength, showSize, showWeight } from "./figures.js";
import { normalised, outlined, size } from "./geometry.js";
import { sheet } from "./layout.js";
import { thumbnail } from "./pieces.js";
import { activeLoad, job, select, selected, store, watch } from "./store.js";

const HINT =
  "Click an item to select it, or drag it. Pin what must stay where it is, and Replan fits the rest around it.";

/** @param {Copy[]} copies */
function summary(copies) {
  const weight = job.weighed && showWeight(copies.reduce((sum, copy) => sum + job.items[copy.item].weight, 0));
  const top = copies[copies.length - 1];
  const { name, shape, height, stop, reference, together, group } = job.items[top.item];
  const sides = showSize([...size(outlined(shape).box), ...(height === null ? [] : [height])]);
  const step = `step ${(activeLoad()?.copies.indexOf(top) ?? 0) + 1}`;
  const facts =
    copies.length > 1 ? [weight] : [sides, weight, reference, stop !== null && `stop ${stop}`, together, group, step];
  const many = stacksOf(copies).length === 1 ? `Stack of ${copies.length}` : counted(copies.length, "item");
  const words = html(
    "div",
    {},
    html("h2", {}, copies.length > 1 ? many : name),
    html("small", {}, facts.filter(Boolean).join(" · ")),
  );
  return html("header", { "aria-live": "polite" }, thumbnail(top.item), words);
}

/** The tiers of the one selected stack, top first. Each can be selected alone. @param {Copy[]} stack */
function tiers(stack) {
  const row = (/** @type {Copy} */ { id, item, tier, pinned }) => {
    const attributes = { name: `tier-${tier}`, "aria-pressed": String(store.selection.has(id)) };
    const weight = html("small", {}, job.weighed && showWeight(job.items[item].weight));
    const parts = [
      html("small", {}, `Tier ${tier}`),
      html("span", {}, job.items[item].name),
      pinned && icon("pin"),
      weight,
    ];
    return button(attributes, () => select(store.active, [id]), ...parts);
  };
  return html("div", { class: "tier-list" }, ...stack.toReversed().map(row));
}

/** @param {string} name @param {string} label @param {string} value @param {(value: number) => void} set */
function field(name, label, value, set) {
  const input = html("input", { name, value, type: "number", step: "any" });
  input.addEventListener("change", () => {
    // Later, since the change may come from this very field being replaced.
    if (Number.isFinite(input.valueAsNumber)) queueMicrotask(() => set(input.valueAsNumber));
    else input.value = value;
  });
  return html("label", {}, html("small", {}, label), input);
}

/** @param {Copy[]} copies */
function position(copies) {
  const [box, { floor }] = [boxAround(copies), sheet.frames[store.active]];
  const unit = job.lengthUnit ? `, ${job.lengthUnit}` : "";
  const turnsFreely = copies.every((copy) => job.items[copy.item].rotations === null);
  const angle = String(Number(copies[0].rotation.toFixed(2)));
  return html(
    "div",
    { class: "fields" },
    field("front", `From front${unit}`, plainLength(box.left - floor.left), (value) => commands.setDistance(0, value)),
    field("left", `From left${unit}`, plainLength(box.low - floor.low), (value) => commands.setDistance(1, value)),
    turnsFreely && field("angle", "Angle, °", angle, (value) => commands.turnSelection(() => normalised(value))),
  );
}

/** @param {Copy[]} copies */
function moves(copies) {
  /** @param {string} name @param {string} title @param {() => void} action */
  const tool = (name, title, action, disabled = false) =>
    button({ name, title, "aria-label": title, disabled }, action, icon(name));
  /** @type {[string, string, Point][]} */
  const ways = [
    ["left", "forward", [-1, 0]],
    ["up", "to the right", [0, 1]],
    ["down", "to the left", [0, -1]],
    ["right", "back", [1, 0]],
  ];
  return html(
    "div",
    { class: "tools" },
    ...ways.map(([name, way, direction]) =>
      tool(`go-${name}`, `Nudge ${way}`, () => commands.nudge(direction, nudgeStep)),
    ),
    tool("turn-left", "Turn anticlockwise (R)", () => commands.turn(90), !copies.some(canTurn)),
    tool("turn-right", "Turn clockwise (Shift R)", () => commands.turn(-90), !copies.some(canTurn)),
  );
}

/** @param {Copy[]} copies @param {Copy[] | null} stack */
function actions(copies, stack) {
  const pinned = copies.every((copy) => copy.pinned || isFixed(copy));
  const others = store.state.loads.flatMap(({ bin }, index) =>
    index === store.active ? [] : [html("option", { value: index }, `${index + 1} · ${job.bins[bin].name}`)],
  );
  const menu = html(
    "select",
    { name: "send", "aria-label": "Move to another bin" },
    html("option", { hidden: true }, "Move to"),
    ...others,
  );
  menu.addEventListener("change", () => commands.sendTo(Number(menu.value)));
  return html(
    "div",
    { class: "actions" },
    button(
      { name: "pin", title: "P", "aria-pressed": String(pinned) },
      commands.togglePins,
      icon("pin"),
      pinned ? "Pinned" : "Pin",
    ),
    button({ name: "unload", title: "Delete" }, commands.unload, icon("tray"), "Unload"),
    stacksOf(copies).length === 2 && button({ name: "swap", title: "X" }, commands.swap, "Swap"),
    commands.onNearestStack() &&
      button({ name: "stack", title: "On the nearest of its kind (S)" }, commands.stackSelection, "Stack"),
    stack && button({ name: "unstack", title: "U" }, commands.unstack, "Take top off"),
    others.length > 0 && menu,
  );
}

function draw() {
  const [panel, copies] = [byId("inspector", HTMLElement), selected()];
  if (copies.length === 0) return refill(panel, html("p", { class: "hint" }, HINT));
  const whole = activeLoad()?.copies.filter((copy) => copy.stack === copies[0].stack) ?? [];
  const stack = whole.length > 1 && stacksOf(copies).length === 1 ? whole : null;
  const controls = copies.every(isFixed)
    ? [html("p", { class: "hint" }, "The job fixes this in its place.")]
    : [actions(copies, stack), moves(copies), position(copies)];
  refill(panel, summary(copies), ...controls, stack && tiers(stack));
}

export const showInspector = () => watch(["plan", "selection", "colours"], draw);
