// What the browser tests share: one browser for a file, an editor for each test, and an invented job.

/** @import { State } from "../page/types.js" */
/** @import { Bins, Point } from "./harness.js" */
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Editor, launch } from "./harness.js";

const browser = await launch();
after(() => browser.close());

export const VAN = `
units = { length = "m", weight = "kg" }
clearance = 0.05
solver = { iterations = 2000, threads = 1 }

[[bin]]
name = "van"
length = 6
width = 2.4
height = 2.2
margin = 0.02
count = 2
stow = "front"
doors = ["rear"]
tare = { weight = 2000, cg = [3, 1.2] }
supports = [{ name = "front axle", x = 1 }, { name = "rear axle", x = 5, max = 2000 }]

[[item]]
name = "pallet"
length = 1.2
width = 0.8
height = 1
weight = 200
quantity = 3
rotations = [0, 90]
stack = true

[[item]]
name = "press"
outline = [[0, 0], [1, 0], [1, 1], [0.5, 1], [0, 0.5]]
weight = 1000
rotations = "any"

[[item]]
name = "drum"
diameter = 0.6
weight = 50
`;

/** @type {Bins} */
export const LOADED = [
  [
    ["pallet", 0.02, 0.02],
    ["press", 0.02, 1.38],
    ["pallet", 1.27, 0.02],
    ["drum", 2, 2],
    ["pallet", 2.52, 0.02],
  ],
];

/**
 * A test on an editor of its own, in which the page must log no error.
 * @param {string} name
 * @param {(editor: Editor, at: (x: number, y: number, bin?: number) => Promise<Point>) => Promise<void>} body
 * @param {Parameters<typeof Editor.open>[2] & { job?: string }} options
 */
export function editing(name, body, options = { from: LOADED }) {
  test(name, async () => {
    const editor = await Editor.open(browser, options.job ?? VAN, options);
    try {
      await editor.page.waitForSelector(".piece");
      await body(editor, (x, y, bin = 0) => editor.pixel(bin, [x, y], [6, 2.4]));
      assert.deepEqual(editor.errors, []);
    } finally {
      await editor.close();
    }
  });
}

/** The copy that was at this place, from 1, in the plan that the editor opened. @param {State} state @param {number} id */
export function copy({ loads }, id) {
  const bin = loads.findIndex((load) => load.copies.some((found) => found.id === id));
  const found = loads[bin]?.copies.find((found) => found.id === id);
  assert.ok(found, `copy ${id} is in no bin`);
  return { ...found, bin };
}

/** @param {{ x: number, y: number }} found @param {Point} place */
export function assertAt({ x, y }, place) {
  assert.ok(Math.hypot(x - place[0], y - place[1]) < 1e-9, `(${x}, ${y}) is not (${place})`);
}
