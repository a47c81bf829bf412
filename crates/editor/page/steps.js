// Stepping through the active bin's loading order.

import { reveal } from "./camera.js";
import { boxOf } from "./cargo.js";
import { byId } from "./dom.js";
import { showLength } from "./figures.js";
import { boxOnSheet, sheet } from "./layout.js";
import { activeLoad, announce, job, store, watch } from "./store.js";

const PLAY_MILLISECONDS = 600;

const slider = byId("step-slider", HTMLInputElement);
const play = byId("step-play", HTMLButtonElement);
let player = 0;

const lastStep = () => activeLoad()?.copies.length ?? 0;

/** @param {boolean} playing */
function setPlaying(playing) {
  clearInterval(player);
  play.setAttribute("aria-pressed", String(playing));
  if (!playing) return;
  if (store.step === lastStep()) moveTo(1);
  player = setInterval(() => {
    moveTo((store.step ?? 0) + 1);
    if (store.step === lastStep()) setPlaying(false);
  }, PLAY_MILLISECONDS);
}

/** @param {number} step */
function moveTo(step) {
  store.step = Math.min(lastStep(), Math.max(1, step));
  announce("step");
  const copy = activeLoad()?.copies[store.step - 1];
  if (copy) reveal(boxOnSheet(sheet.frames[store.active], boxOf(copy)));
}

/** @param {number} step From 1. */
export function goToStep(step) {
  setPlaying(false);
  moveTo(step);
}

export function toggleSteps() {
  setPlaying(false);
  store.step = store.step === null ? 1 : null;
  store.selection = new Set();
  announce("step", "selection");
}

function draw() {
  byId("steps", HTMLElement).hidden = store.step === null;
  byId("tray", HTMLElement).hidden = store.step !== null;
  byId("show-steps", HTMLElement).setAttribute("aria-pressed", String(store.step !== null));
  if (store.step === null) return;
  const step = Math.min(store.step, lastStep());
  Object.assign(slider, { max: lastStep(), value: step });
  const copy = activeLoad()?.copies[step - 1];
  const [title, detail] = [byId("step-title", HTMLElement), byId("step-detail", HTMLElement)];
  title.textContent = copy ? `Step ${step} of ${lastStep()}: ${job.items[copy.item].name}` : "This bin is empty";
  detail.textContent = "";
  if (!copy) return;
  const [{ reference, stop }, box, { floor }] = [job.items[copy.item], boxOf(copy), sheet.frames[store.active]];
  const parts = [
    reference,
    stop !== null && `stop ${stop}`,
    copy.door && (copy.door === "top" ? "from above" : `by the ${copy.door} door`),
    `${showLength(box.left - floor.left)} from the front`,
    `${showLength(box.low - floor.low)} from the left`,
    copy.tier > 1 ? `tier ${copy.tier}` : "on the floor",
  ];
  detail.textContent = parts.filter(Boolean).join(" · ");
}

export function showSteps() {
  byId("show-steps", HTMLElement).addEventListener("click", toggleSteps);
  byId("step-back", HTMLElement).addEventListener("click", () => goToStep((store.step ?? 1) - 1));
  byId("step-on", HTMLElement).addEventListener("click", () => goToStep((store.step ?? 1) + 1));
  play.addEventListener("click", () => setPlaying(play.getAttribute("aria-pressed") !== "true"));
  slider.addEventListener("input", () => goToStep(slider.valueAsNumber));
  watch(["plan", "selection", "step"], draw);
}
