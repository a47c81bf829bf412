// The panel on the active bin: the verifier's figures, faults and readings, shown as they come.

/** @import { Reading, Verdict } from "./types.js" */
import { removeBin, show } from "./commands.js";
import { button, byId, html, icon, refill } from "./dom.js";
import { loadingLengthName, showLength, showPressure, showWeight } from "./figures.js";
import { activeLoad, job, store, verdictOf, watch } from "./store.js";

const MOST_FAULTS = 12;
const MEASURES = { weight: showWeight, length: showLength, pressure: showPressure, count: String };

/** @param {Verdict} verdict */
function figures({ loadingLength, freeLength, length, weight, offTarget }) {
  const figure = (/** @type {string} */ id, /** @type {string} */ name, /** @type {string} */ value) =>
    html("div", {}, html("dt", {}, name), html("dd", { id }, value));
  return html(
    "dl",
    { class: "figures" },
    figure("loading-length", loadingLengthName, showLength(loadingLength)),
    length === null && figure("free-length", "Free length", showLength(freeLength)),
    job.weighed && figure("cargo-weight", "Cargo", showWeight(weight)),
    figure("off-target", "Off target", showLength(offTarget)),
  );
}

/** @param {Reading} reading */
function row({ name, measure, actual, least, most, holds }) {
  const shown = MEASURES[measure];
  const bounds = [
    least !== null && (least > 0 || most === null) && `min ${shown(least)}`,
    most !== null && `max ${shown(most)}`,
  ];
  const allowed = bounds.filter(Boolean).join(", ");
  const share = most !== null && most > 0 ? actual / most : null;
  const bar = html("i");
  bar.style.width = `${100 * Math.max(0, Math.min(1, share ?? 0))}%`;
  return html(
    "li",
    { class: holds ? "reading" : "reading broken" },
    html("span", {}, name),
    html("span", {}, html("b", {}, shown(actual)), " ", html("small", {}, allowed)),
    share !== null && html("div", { class: "bar" }, bar),
  );
}

/** @param {Reading[]} all */
function readings(all) {
  return [...new Set(all.map((reading) => reading.leg))].flatMap((leg) => [
    html("h3", {}, leg ?? "Limits"),
    html("ul", {}, ...all.filter((reading) => reading.leg === leg).map(row)),
  ]);
}

/** @param {Verdict["faults"]} all */
function faults(all) {
  const listed = all.slice(0, MOST_FAULTS).map(({ message, copies }, index) =>
    html(
      "li",
      {},
      button({ name: `fault-${index}` }, () => show(store.active, copies), icon("warning"), html("span", {}, message)),
    ),
  );
  const more = all.length > MOST_FAULTS && html("li", { class: "hint" }, `and ${all.length - MOST_FAULTS} more`);
  return all.length > 0 && html("ul", { id: "faults" }, ...listed, more);
}

function draw() {
  const [panel, load, verdict] = [byId("limits", HTMLElement), activeLoad(), verdictOf(store.active)];
  const general = store.state.faults.map((message) => ({ message, copies: [] }));
  if (!load) return refill(panel, faults(general));
  const title = "Remove this bin, and put its cargo in the tray";
  const remove = button({ class: "plain", name: "remove-bin", title, "aria-label": title }, removeBin, icon("bin"));
  const header = html("header", {}, html("h2", {}, `${store.active + 1} · ${job.bins[load.bin].name}`), remove);
  if (!verdict)
    return refill(
      panel,
      header,
      faults(general),
      html("p", { class: "hint" }, "An empty bin is left out when you save."),
    );
  refill(panel, header, figures(verdict), faults([...general, ...verdict.faults]), ...readings(verdict.readings));
}

export const showLimits = () => watch(["plan", "selection", "preview"], draw);
