// Draws docs/images/editor.png: invented cargo, with one stack pinned and another in the hand.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Editor, launch } from "./harness.js";

const browser = await launch();
const job = readFileSync(new URL("jobs/tour.toml", import.meta.url), "utf8");
const editor = await Editor.open(browser, job, { window: { viewport: { width: 1440, height: 800 } } });
const { loads } = await editor.idle();
const onTop = (/** @type {number} */ stack) =>
  `[data-copy="${loads[0].copies.findLast((copy) => copy.stack === stack)?.id}"] .body`;
const stacks = [...new Set(loads[0].copies.map((copy) => copy.stack))];

await editor.press("n", "p");
const [x, y] = await editor.middleOf(onTop(stacks[stacks.length - 1]));
await editor.carry([x, y], [x - 42, y + 22]);
await editor.page.waitForSelector("#hand.at-fault");
await editor.page.screenshot({ path: fileURLToPath(new URL("../../../docs/images/editor.png", import.meta.url)) });
await editor.close();
await browser.close();
console.log("docs/images/editor.png");
