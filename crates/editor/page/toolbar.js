// The bars above the plan: its state, and what acts on all of it.

import { fit, zoomBy } from "./camera.js";
import { legend } from "./colours.js";
import { addBin, show, unpinAll } from "./commands.js";
import { byId, html, refill, svg } from "./dom.js";
import { counted } from "./figures.js";
import { announce, job, store, unplaced, verdictOf, watch } from "./store.js";
import { act } from "./sync.js";

const control = (/** @type {string} */ id) => byId(id, HTMLButtonElement);
const text = (/** @type {string} */ id, /** @type {string} */ content) => {
  const element = byId(id, HTMLElement);
  if (element.textContent !== content) element.textContent = content;
};

const faultCounts = () => store.state.loads.map((_, index) => verdictOf(index)?.faults.length ?? 0);

function drawVerdict() {
  const faults = faultCounts().reduce((sum, count) => sum + count, store.state.faults.length);
  text("verdict", faults > 0 ? counted(faults, "fault") : "Legal");
  control("verdict").classList.toggle("broken", faults > 0);
}

function drawStatus() {
  const { loads, held, search, saved, legal, canUndo, canRedo, hasReport } = store.state;
  const copies = loads.flatMap((load) => load.copies);
  const left = unplaced();
  const behind = left.reduce((sum, count) => sum + count, 0);
  const pins = copies.filter((copy) => copy.pinned).length + held.reduce((sum, item) => sum + left[item], 0);
  const used = loads.filter((load) => load.copies.length > 0).length;
  const starting = search !== null && used === 0;
  const totals = `${counted(copies.length, "item")} in ${counted(used, "bin")}${behind ? `, ${behind} unplaced` : ""}`;
  text("totals", starting ? "Planning…" : totals);
  text("empty", starting ? "Planning…" : "No bin is in use. Add one, or replan.");
  byId("empty", HTMLElement).hidden = loads.length > 0;
  control("verdict").hidden = used === 0;
  control("undo").disabled = !canUndo;
  control("redo").disabled = !canRedo;
  control("replan").hidden = search !== null;
  control("stop").hidden = search === null;
  control("unpin").hidden = pins === 0;
  text("replan-text", pins > 0 ? `Replan around ${counted(pins, "pin")}` : "Replan");
  Object.assign(byId("progress", HTMLProgressElement), { hidden: search === null, value: search ?? 0 });
  control("save").disabled = !legal || starting;
  control("save").title = legal ? `Write the plan to ${job.folder} (Ctrl S)` : "Only a legal plan can be saved";
  control("save").classList.toggle("primary", !saved);
  text("save-text", saved ? "Saved" : "Save");
  byId("report", HTMLElement).hidden = !(saved && hasReport);
  byId("offline", HTMLElement).hidden = store.connected;
  document.body.setAttribute("aria-busy", String(store.waiting || search !== null));
  document.title = `${saved ? "" : "• "}${job.name} – Evenkeel`;
}

let offered = "";

function drawBinMenu() {
  const spare = job.bins.map(
    ({ count }, bin) => (count ?? Infinity) - store.state.loads.filter((load) => load.bin === bin).length,
  );
  if (String(spare) === offered) return;
  offered = String(spare);
  const options = job.bins.map(({ name }, bin) =>
    html(
      "option",
      { value: bin, disabled: spare[bin] <= 0 },
      Number.isFinite(spare[bin]) ? `${name} (${Math.max(0, spare[bin])} left)` : name,
    ),
  );
  refill(byId("add-bin", HTMLSelectElement), html("option", { value: "", hidden: true }, "Add a bin"), ...options);
}

function drawLegend() {
  const swatch = (/** @type {string} */ fill) =>
    svg("svg", { class: "swatch" }, svg("rect", { width: 12, height: 12, rx: 3, fill }));
  refill(
    byId("legend", HTMLElement),
    ...legend().map(([colour, meaning]) => html("span", {}, swatch(colour), meaning)),
  );
}

export function showToolbar() {
  const onClick = (/** @type {string} */ id, /** @type {() => void} */ action) =>
    control(id).addEventListener("click", action);
  text("job-name", job.name);
  for (const action of /** @type {const} */ (["undo", "redo", "replan", "stop", "save"]))
    onClick(action, () => act(action));
  for (const mode of /** @type {const} */ (["snapping", "gathering"])) {
    onClick(mode, () => {
      store[mode] = !store[mode];
      control(mode).setAttribute("aria-pressed", String(store[mode]));
    });
  }
  onClick("unpin", unpinAll);
  onClick("zoom-in", () => zoomBy(1.4));
  onClick("zoom-out", () => zoomBy(1 / 1.4));
  onClick("zoom-fit", () => fit());
  onClick("verdict", () => {
    const faulty = faultCounts().flatMap((count, index) => (count > 0 ? [index] : []));
    show(faulty.find((index) => index > store.active) ?? faulty[0] ?? store.active);
  });

  const [bins, colours] = [byId("add-bin", HTMLSelectElement), byId("colour-by", HTMLSelectElement)];
  bins.addEventListener("change", () => {
    addBin(Number(bins.value));
    bins.value = "";
    byId("stage", HTMLElement).focus();
  });
  if (store.colourBy !== "stop") colours.querySelector("[value=stop]")?.remove();
  colours.value = store.colourBy;
  colours.addEventListener("change", () => {
    store.colourBy = colours.value;
    announce("colours");
  });
  watch(["plan", "preview", "status"], drawVerdict);
  watch(["plan", "status"], drawStatus);
  watch(["plan"], drawBinMenu);
  watch(["colours"], drawLegend);
}
