// The tray of unplaced items.

import { loadFromTray, toggleHeld } from "./commands.js";
import { button, byId, html, icon, refill } from "./dom.js";
import { showSize, showWeight } from "./figures.js";
import { outlined, size } from "./geometry.js";
import { thumbnail } from "./pieces.js";
import { job, store, unplaced, watch } from "./store.js";

const MOST_CARDS = 200;
const filter = byId("tray-filter", HTMLInputElement);

/** @param {number} index @param {number} count */
function card(index, count) {
  const { name, shape, weight, stop } = job.items[index];
  const [held, reason] = [store.state.held.includes(index), store.state.reasons[index]];
  const facts = [
    showSize(size(outlined(shape).box)),
    job.weighed && showWeight(weight),
    stop !== null && `stop ${stop}`,
  ];
  const words = html(
    "span",
    {},
    html("b", {}, count > 1 ? `${count} × ${name}` : name),
    html("small", {}, facts.filter(Boolean).join(" · ")),
    html("small", { class: "reason" }, held ? "stays behind when you replan" : reason),
  );
  const take = html(
    "button",
    { type: "button", name: `take-${index}`, "data-item": index, title: reason ?? "Drag into a bin, or click" },
    thumbnail(index),
    words,
  );
  // A pointer's press is told from a drag elsewhere. This is for the keyboard.
  take.addEventListener("click", (event) => event.detail === 0 && loadFromTray(index));
  const title = "Keep it out when the rest is planned";
  const hold = {
    class: "plain",
    name: `hold-${index}`,
    title,
    "aria-label": `${title}: ${name}`,
    "aria-pressed": String(held),
  };
  return html(
    "li",
    { class: "card" },
    take,
    button(hold, () => toggleHeld(index), icon("pin")),
  );
}

let drawnFrom = "";

function draw() {
  const { search, loads, held, reasons } = store.state;
  const left = search !== null && loads.length === 0 ? [] : unplaced();
  const sources = JSON.stringify([left, held, reasons, store.colourBy, filter.value]);
  if (sources === drawnFrom) return;
  drawnFrom = sources;
  const items = [...left.keys()].filter((item) => left[item] > 0);
  const sought = filter.value.toLowerCase();
  const found = items.filter((item) =>
    `${job.items[item].name} ${job.items[item].reference ?? ""}`.toLowerCase().includes(sought),
  );
  const note =
    items.length === 0
      ? "Drop cargo here to leave it behind."
      : found.length > MOST_CARDS && `and ${found.length - MOST_CARDS} more`;
  filter.hidden = items.length < 8 && !sought;
  byId("tray-count", HTMLElement).textContent = String(left.reduce((sum, count) => sum + count, 0));
  const cards = found.slice(0, MOST_CARDS).map((item) => card(item, left[item]));
  refill(byId("tray-list", HTMLElement), ...cards, note && html("li", { class: "hint" }, note));
}

export function showTray() {
  filter.addEventListener("input", draw);
  watch(["plan", "status", "colours"], draw);
}
