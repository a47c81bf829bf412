// Starts `evenkeel edit` on a job in a scratch folder, and works its page as a user does.

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
/** @import { State } from "../page/types.js" */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {[number, number]} Point */
/** A plan for `--from`: each bin's placements as item, x and y. @typedef {[string, number, number][][]} Bins */

const COMMAND = process.env.EVENKEEL ?? fileURLToPath(new URL("../../../target/debug/evenkeel", import.meta.url));
/** Only a test that fails waits this long. */
const PATIENCE = 45_000;

/** The browser that `CHROMIUM` names, or else the one on the path. */
export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((at) => join(at, name)),
  );
  const executablePath = process.env.CHROMIUM ?? found.find((path) => existsSync(path));
  if (!executablePath) throw new Error("no chromium is on the path: install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export class Editor {
  /** What the page threw or logged as an error. @type {string[]} */
  errors = [];

  /** @param {Page} page @param {string} folder @param {import("node:child_process").ChildProcess} server */
  constructor(page, folder, server) {
    this.page = page;
    this.folder = folder;
    this.server = server;
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => this.errors.push(error.stack ?? error.message));
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
  }

  /**
   * @param {Browser} browser
   * @param {string} job Its text.
   * @param {{ from?: Bins, flags?: string[], file?: string, window?: BrowserContextOptions }} options
   */
  static async open(browser, job, { from, flags = [], file = "job.toml", window = {} } = {}) {
    const context = await browser.newContext({ viewport: { width: 1360, height: 800 }, ...window });
    const folder = mkdtempSync(join(tmpdir(), "evenkeel-editor-"));
    writeFileSync(join(folder, file), job);
    const bins = from?.map((bin) => ({ placements: bin.map(([item, x, y]) => ({ item, x, y })) }));
    if (bins) writeFileSync(join(folder, "from.json"), JSON.stringify({ bins }));
    const all = ["edit", file, "--no-open", "--quiet", ...(bins ? ["--from", "from.json"] : []), ...flags];
    const server = spawn(COMMAND, all, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
    process.on("exit", () => server.kill("SIGKILL"));
    let complaints = "";
    server.stderr.on("data", (text) => {
      complaints += text;
    });
    const ended = once(server, "close").then(() => [null]);
    const [address] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
    if (address === null) throw new Error(`evenkeel edit gave no address: ${complaints}`);
    const editor = new Editor(await context.newPage(), folder, server);
    await editor.page.goto(address);
    return editor;
  }

  async close() {
    await this.page.context().close();
    this.server.kill("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Waits until the page has all its answers and no search runs, and gives the server's state. */
  async idle() {
    await this.page.waitForSelector("body[aria-busy=false]");
    return this.state();
  }

  /** @returns {Promise<State>} */
  state() {
    return this.page.evaluate(() => fetch("api/state").then((response) => response.json()));
  }

  /** Where a point of a bin is in the window, found from the drawn floor. @param {number} bin @param {Point} point @param {Point} floor Its length and width. @returns {Promise<Point>} */
  async pixel(bin, [x, y], [length, width]) {
    const box = await this.page
      .locator(`[data-load="${bin}"] .floor`)
      .evaluate((floor) => floor.getBoundingClientRect().toJSON());
    return [box.left + (box.width * x) / length, box.bottom - (box.height * y) / width];
  }

  /** @param {string} selector @returns {Promise<Point>} */
  async middleOf(selector) {
    const box = await this.page
      .locator(selector)
      .first()
      .evaluate((found) => found.getBoundingClientRect().toJSON());
    return [box.left + box.width / 2, box.top + box.height / 2];
  }

  /** Presses and moves, and does not let go. @param {Point} from @param {Point} to */
  async carry(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 3 });
  }

  async drop() {
    await this.page.mouse.up();
    return this.idle();
  }

  /** @param {Point} from @param {Point} to */
  async drag(from, to) {
    await this.carry(from, to);
    return this.drop();
  }

  /** @param {string[]} keys */
  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    return this.idle();
  }

  /** @param {string} selector */
  async click(selector) {
    await this.page.click(selector);
    return this.idle();
  }

  /** Waits until an element shows this text. @param {string} selector @param {string | RegExp} hasText */
  shows(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  /** `evenkeel check` on what was saved. @param {string[]} flags */
  check(file = "job.toml", ...flags) {
    const all = ["check", file, "out/job/solution.json", ...flags];
    return spawnSync(COMMAND, all, { cwd: this.folder, encoding: "utf8" });
  }
}
