// Searching, pins, the loading order and saving.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { assertAt, copy, editing, LOADED, VAN } from "./suite.js";

editing("a pin outlives a reload and a replan, and what is saved passes check", async (editor, at) => {
  const { page, folder } = editor;
  await editor.drag(await at(2, 2), await at(0.35, 0.35));
  assert.equal((await editor.click("[name=pin]")).legal, false);
  await page.reload();
  await editor.shows("#replan", "around 1 pin");
  await page.waitForSelector(".badge.pin");

  const replanned = await editor.click("#replan");
  assertAt(copy(replanned, 4), [0.32, 0.32]);
  assert.ok(replanned.legal && copy(replanned, 4).pinned && replanned.loads[0].copies.length === 5);
  assert.equal((await editor.click("#undo")).legal, false);
  await editor.click("#redo");

  assert.ok(!existsSync(join(folder, "out")));
  await editor.click("#save");
  await editor.shows("#save", "Saved");
  const checked = editor.check();
  assert.equal(checked.status, 0, checked.stdout + checked.stderr);
  const files = readdirSync(join(folder, "out/job"));
  assert.ok(["bin-1.svg", "placements.csv", "report.html"].every((name) => files.includes(name)));
  const [{ placements }] = JSON.parse(readFileSync(join(folder, "out/job/solution.json"), "utf8")).bins;
  assertAt(
    placements.find((/** @type {{ item: string }} */ { item }) => item === "drum"),
    [0.32, 0.32],
  );
  assert.equal(readFileSync(join(folder, "job.toml"), "utf8"), VAN);

  const [sheet] = await Promise.all([page.context().waitForEvent("page"), page.click("#report")]);
  await sheet.getByText("drum").first().waitFor({ state: "attached" });
});

editing("pins that break a limit are refused in words, and cargo held in the tray stays there", async (editor, at) => {
  await editor.drag(await at(2, 2), await at(5.9, 1.2));
  await editor.press("p", "Control+Enter");
  await editor.shows("#toast.bad", /pins break a limit.*"drum".*outside the bin/);

  await editor.press("Delete");
  await editor.click("[name=hold-2]");
  assert.equal((await editor.click("#replan")).loads[0].copies.length, 4);
  await editor.shows(".card", "drum");
});

editing(
  "the plan shows while the search runs, and a button stops it",
  async (editor) => {
    assert.notEqual((await editor.state()).search, null);
    const stopped = await editor.click("#stop");
    assert.ok(stopped.legal && stopped.loads.length === 3);
  },
  {
    // No bound shows that each slab needs a bin of its own, so only the button ends this search.
    job: `bin = [{ length = 4, width = 2 }]
      item = [{ name = "slab", outline = [[0, 0], [2.3, 0], [2.3, 1.3], [0.1, 1.3], [0, 1.2]], quantity = 3 }, { name = "tin", diameter = 0.3, quantity = 5 }]`,
    flags: ["--time", "3600", "--threads", "1"],
  },
);

editing(
  "a cargo list opens on a preset, whose axles are all legible, and a pinned stack outlives a replan",
  async (editor) => {
    const opened = await editor.idle();
    const labels = await editor.page.$$eval(".support text", (all) =>
      all.map((text) => text.getBoundingClientRect().toJSON()),
    );
    assert.ok(labels.length === 3 && labels.slice(1).every((label, before) => labels[before].right < label.left));

    const top = opened.loads[0].copies.findLast(({ tier }) => tier === 2);
    assert.ok(top, "the plan has no stack");
    await editor.page.mouse.click(...(await editor.middleOf(`[data-copy="${top.id}"] .body`)));
    await editor.press("p");
    await editor.shows("#replan", "around 2 pins");
    const replanned = await editor.click("#replan");
    assertAt(copy(replanned, top.id), [top.x, top.y]);
    assert.deepEqual([replanned.notice, copy(replanned, top.id).tier, replanned.loads.length], [null, 2, 1]);

    await editor.click("#save");
    const checked = editor.check("job.csv", "--bin", "curtainsider");
    assert.equal(checked.status, 0, checked.stdout + checked.stderr);
  },
  {
    file: "job.csv",
    job: `name,length (m),width (m),height (m),weight (kg),quantity,stackable,stop
tiles,1.2,0.8,1,400,24,yes,2
paint,1.2,0.8,1,300,20,yes,1`,
    flags: ["--bin", "curtainsider", "--iterations", "2000", "--threads", "1"],
  },
);

editing("the loading order is stepped through, and mends itself after a move", async (editor, at) => {
  await editor.drag(await at(0.62, 0.42), await at(5.4, 0.42));
  await editor.click("#show-steps");
  await editor.shows("#step-title", "Step 1 of 5: press");
  assert.equal(await editor.page.locator("#floors .piece").count(), 1);
  await editor.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
  await editor.shows("#step-title", "Step 5 of 5: pallet");
  await editor.shows("#step-detail", "by the rear door · 4.78 m from the front · 0.02 m from the left");
});

const MARKUP = "<i id=own>&amp;</i>";

editing(
  "names from the job stay text",
  async (editor, at) => {
    await editor.drag(await at(2, 2), await at(1.8, 0.5));
    await editor.shows("#faults", MARKUP);
    await editor.shows("#inspector", MARKUP);
    await editor.press("Delete");
    for (const place of ["#job-name", ".card", "#limits h2", ".heading"]) await editor.shows(place, MARKUP);
    assert.equal(await editor.page.locator("#own").count(), 0);
  },
  {
    job: `name = "${MARKUP}"${VAN.replace("drum", MARKUP).replace("van", MARKUP)}`,
    from: [LOADED[0].map(([name, x, y]) => [name.replace("drum", MARKUP), x, y])],
  },
);

editing("the page says when the command has ended", async (editor) => {
  editor.server.kill("SIGINT");
  await editor.shows("#offline", "has ended");
  // The browser logs each request that gets no answer.
  editor.page.removeAllListeners("console");
  editor.errors = editor.errors.filter((error) => !error.includes("net::"));
});
