// What a drag costs with 500 items in view, beside the same drag with 20 and beside a page at rest.
// EVENKEEL gives the binary, which should be a release build.

/** @import { Bins } from "./harness.js" */
import { Editor, launch } from "./harness.js";

const MOVES = 240;
/** @type {[number, number]} */
const DECK = [50, 24];

/** Pallets, drums and frames on one deck, in rows of 20. @param {number} count */
function deck(count) {
  const shapes = [
    "length = 1.6, width = 0.9",
    "diameter = 0.9",
    "outline = [[0, 0], [1.6, 0], [1.6, 0.4], [0.6, 0.4], [0.6, 0.9], [0, 0.9]]",
  ];
  const indices = [...Array(count).keys()];
  const items = indices.map(
    (index) => `{ name = "unit ${index}", ${shapes[index % 3]}, weight = ${200 + ((index * 37) % 800)} }`,
  );
  const supports = `supports = [{ name = "fore", x = 2 }, { name = "aft", x = 48 }]`;
  const job = `clearance = 0.05\nbin = [{ length = ${DECK[0]}, width = ${DECK[1]}, doors = ["rear"], ${supports} }]\nitem = [${items}]`;
  const origin = (/** @type {number} */ index) => (index % 3 === 1 ? 0.45 : 0);
  /** @type {Bins} */
  const from = [
    indices.map((at) => [`unit ${at}`, 2 * Math.floor(at / 20) + origin(at), 1.2 * (at % 20) + origin(at)]),
  ];
  return { job, from };
}

/** Runs in the page: one move in each frame, of the pointer that is already down. @param {{ from: number[], to: number[], moves: number }} path */
async function timeFrames({ from, to, moves }) {
  performance.clearResourceTimings();
  const [frames, handlers] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
  let last = await new Promise(requestAnimationFrame);
  for (let move = 0; move < moves; move++) {
    const [clientX, clientY] = from.map((start, axis) => start + ((to[axis] - start) * move) / moves);
    const began = performance.now();
    dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX, clientY }));
    handlers.push(performance.now() - began);
    const now = await new Promise(requestAnimationFrame);
    frames.push(now - last);
    last = now;
  }
  const verdicts = performance.getEntriesByType("resource").filter((entry) => entry.name.endsWith("judge"));
  return { frames, handlers, verdicts: verdicts.map((entry) => entry.duration) };
}

/** @param {number[]} values @param {number} share */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

const browser = await launch();
/** @type {Record<string, Record<string, number>>} */
const rows = {};
for (const [name, count, drags] of /** @type {const} */ ([
  ["at rest, 500 items", 500, false],
  ["drag, 20 items", 20, true],
  ["drag, 500 items", 500, true],
])) {
  const { job, from } = deck(count);
  const editor = await Editor.open(browser, job, { from });
  await editor.idle();
  const [start, end] = [await editor.pixel(0, [0.8, 0.45], DECK), await editor.pixel(0, [48, 22], DECK)];
  if (drags) await editor.carry(start, [start[0] + 8, start[1] - 8]);
  const { frames, handlers, verdicts } = await editor.page.evaluate(timeFrames, { from: start, to: end, moves: MOVES });
  await editor.close();
  if (drags && verdicts.length < 2) throw new Error("the drag asked for no verdicts, so nothing was measured");
  const figures = {
    "median frame, ms": quantile(frames, 0.5),
    "95% frame, ms": quantile(frames, 0.95),
    "frames over 25 ms": frames.filter((frame) => frame > 25).length,
    "95% snap, ms": quantile(handlers, 0.95),
    "median verdict, ms": quantile(verdicts, 0.5) ?? 0,
  };
  rows[name] = Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, Number(value.toFixed(1))]));
}
await browser.close();
console.table(rows);
const ratio = rows["drag, 500 items"]["95% frame, ms"] / rows["at rest, 500 items"]["95% frame, ms"];
console.log(`Over ${MOVES} frames, the 95% frame of a drag among 500 items is ${ratio.toFixed(2)} times that at rest.`);
