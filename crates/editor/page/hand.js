// Cargo in the hand: it follows the pointer at once, and the verifier's verdict follows it.

/** @import { Surroundings } from "./snap.js" */
/** @import { Copy, Point } from "./types.js" */
import { camera, fromWindow, isOnStage, toWindow } from "./camera.js";
import { boxAround, boxOf, lifted, nextAngle, stacksOf, turnedTo, withCopies } from "./cargo.js";
import { byId, svg } from "./dom.js";
import { lift } from "./floors.js";
import { centre, minus, moved, normalised } from "./geometry.js";
import { nearestBin, scale, sheet, toBin, toSheet } from "./layout.js";
import { piece } from "./pieces.js";
import { fetchVerdicts } from "./server.js";
import { snapped, stackedHere, surroundings } from "./snap.js";
import { announce, store } from "./store.js";
import { act, edit } from "./sync.js";

const SNAP_PIXELS = 10;
const SNAP_DEGREES = 15;

const ghost = byId("hand", SVGSVGElement);
const tray = byId("tray", HTMLElement);

export class Hand {
  /** Where the copies would go if they were let go: a load's index, the tray, or nowhere. @type {number | "tray" | null} */
  #into = null;
  /** @type {Map<number, Surroundings>} */
  #places = new Map();
  #look = "";
  #asking = false;
  #changedSinceAsked = false;
  #open = true;
  #trayBox = tray.getBoundingClientRect();

  /** @param {Copy[]} copies @param {number | null} from The load that they are in. @param {Point} grip Where they are held, in that load. */
  constructor(copies, from, grip) {
    this.start = lifted(copies);
    this.held = this.start;
    this.placed = this.held;
    this.from = from;
    this.grip = grip;
    this.home = store.active;
    if (store.state.search !== null) act("stop");
    store.dragging = true;
    document.body.classList.add("dragging");
    lift(copies.map((copy) => copy.id));
  }

  /** @param {Point} pointer In the window. @param {boolean} snaps */
  moveTo(pointer, snaps) {
    const index = nearestBin(fromWindow(pointer));
    const { left, right, top, bottom } = this.#trayBox;
    const overTray = pointer[0] >= left && pointer[0] <= right && pointer[1] >= top && pointer[1] <= bottom;
    const frame = sheet.frames[index] ?? { floor: { left: 0, right: 0, low: 0, high: 0 }, x: 0, y: 0 };
    const loose = moved(this.held, minus(toBin(frame, fromWindow(pointer)), this.grip));
    if (index < 0 || !isOnStage(pointer)) return this.#put(loose, overTray ? "tray" : null, frame);
    const place = this.#places.get(index) ?? surroundings(store.state.loads[index], this.held);
    this.#places.set(index, place);
    const reach = Math.min(SNAP_PIXELS / (camera.zoom * scale), smallestSide(this.held) / 3);
    this.#put(stackedHere(loose, place) ?? (snaps ? snapped(loose, place, reach) : loose), index, frame);
  }

  /** Turns the copies where they stand, by the angle that the pointer has gone round them. @param {Point} pointer @param {boolean} snaps */
  turnTo(pointer, snaps) {
    const [frame, middle] = [sheet.frames[this.home], centre(boxAround(this.held))];
    const bearing = (/** @type {Point} */ at) => (Math.atan2(at[1] - middle[1], at[0] - middle[0]) * 180) / Math.PI;
    const start = this.held[0].rotation;
    const free = start + bearing(toBin(frame, fromWindow(pointer))) - bearing(this.grip);
    const round = SNAP_DEGREES * Math.round(free / SNAP_DEGREES);
    const turn = (snaps && Math.abs(free - round) < 4 ? round : Math.round(free)) - start;
    this.#put(
      this.held.map((copy) => turnedTo(copy, normalised(copy.rotation + turn))),
      this.home,
      frame,
    );
  }

  /** @param {number} step */
  turn(step) {
    this.held = this.held.map((copy) => turnedTo(copy, nextAngle(copy, step)));
  }

  /** @param {Copy[]} copies @param {number | "tray" | null} into @param {import("./layout.js").Frame} frame */
  #put(copies, into, frame) {
    const middle = centre(boxAround(copies));
    const look = `${copies.map((copy) => copy.rotation)} ${camera.zoom}`;
    if (look !== this.#look) {
      const pieces = stacksOf(copies).map((stack) =>
        piece(stack, minus(toSheet(frame, centre(boxOf(stack[0]))), toSheet(frame, middle))),
      );
      ghost.replaceChildren(svg("g", { transform: `scale(${camera.zoom})` }, ...pieces));
      this.#look = look;
    }
    const [x, y] = toWindow(toSheet(frame, middle));
    ghost.style.transform = `translate(${x}px, ${y}px)`;
    ghost.classList.toggle("stacking", copies[0].tier > 1);
    tray.classList.toggle("receiving", into === "tray");
    const same = into === this.#into && (typeof into !== "number" || samePlaces(copies, this.placed));
    [this.placed, this.#into] = [copies, into];
    if (!same) this.#ask();
  }

  #loads() {
    const { loads } = store.state;
    return this.#into === null ? loads : withCopies(loads, this.placed, this.#into === "tray" ? null : this.#into);
  }

  /** One question is on its way at a time, and the next is about wherever the hand has got to by then. */
  async #ask() {
    this.#changedSinceAsked = true;
    if (this.#asking) return;
    this.#asking = true;
    while (this.#changedSinceAsked && this.#open) {
      this.#changedSinceAsked = false;
      const [loads, into] = [this.#loads(), this.#into];
      const changed = [...loads.keys()].filter((index) => loads[index] !== store.state.loads[index]);
      const verdicts = await fetchVerdicts(changed.map((index) => loads[index])).catch(() => null);
      if (!verdicts || !this.#open) break;
      store.preview = new Map(changed.map((index, at) => [index, verdicts[at]]));
      store.active = typeof into === "number" ? into : this.home;
      const atFault = new Set(verdicts.flatMap((verdict) => verdict?.faults.flatMap((fault) => fault.copies) ?? []));
      ghost.classList.toggle(
        "at-fault",
        this.held.some((copy) => atFault.has(copy.id)),
      );
      announce("preview");
    }
    this.#asking = false;
  }

  /** @param {boolean} keep Whether the copies stay where they are now, or go back. */
  release(keep) {
    const unmoved = this.#into === (this.from ?? "tray") && (this.from === null || samePlaces(this.placed, this.start));
    const loads = this.#loads().map((load, index) => ({ ...load, verdict: store.preview.get(index) ?? load.verdict }));
    this.#open = store.dragging = false;
    document.body.classList.remove("dragging");
    tray.classList.remove("receiving");
    ghost.classList.remove("at-fault");
    ghost.replaceChildren();
    store.preview = new Map();
    store.active = this.home;
    if (keep && this.#into !== null && !unmoved) {
      store.selection = new Set(this.held.map((copy) => copy.id));
      edit(loads);
    }
    lift([]);
    announce("selection", "preview");
  }
}

/** @param {Copy[]} a @param {Copy[]} b */
function samePlaces(a, b) {
  const near = 1e-9 / scale;
  return a.every(
    ({ x, y, rotation }, at) => Math.hypot(x - b[at].x, y - b[at].y) < near && rotation === b[at].rotation,
  );
}

/** @param {Copy[]} copies */
function smallestSide(copies) {
  const box = boxAround(copies);
  return Math.min(box.right - box.left, box.high - box.low);
}
