// Moving cargo by mouse, keyboard and finger.

import assert from "node:assert/strict";
import { assertAt, copy, editing, LOADED } from "./suite.js";

editing("an overlap is red during the drag and after it, cannot be saved, and is undone", async (editor, at) => {
  const { page } = editor;
  await editor.carry(await at(2, 2), await at(1.8, 0.5));
  await editor.shows("#faults", "overlap");
  assert.equal(await page.$eval("#hand .body", (body) => getComputedStyle(body).stroke), "rgb(200, 30, 30)");
  assert.equal((await editor.drop()).legal, false);
  assert.equal(await page.locator("#marks .fault").count(), 2);
  assert.ok(await page.isDisabled("#save"));

  assertAt(copy(await editor.click("#undo"), 4), [2, 2]);
  await editor.shows("#verdict", "Legal");
  assert.equal(await page.locator("#marks .fault").count(), 0);
  assert.equal((await editor.press("Control+y")).legal, false);
});

editing("the axle loads, the loading metres and the centre of gravity follow a drag", async (editor, at) => {
  const [before] = await editor.middleOf(".cg");
  await editor.carry(await at(0.62, 1.78), await at(5.56, 1.78));
  await editor.shows("#loading-length", "5.98 m");
  await editor.shows(".reading.broken", /rear axle.*2,275 kg max 2,000 kg/);
  await editor.shows(".support.broken", "rear axle");
  assert.ok((await editor.middleOf(".cg"))[0] > before + 100);

  await editor.page.keyboard.press("Escape");
  assert.equal((await editor.drop()).canUndo, false);
  await editor.shows("#loading-length", "3.72 m");
});

editing(
  "cargo snaps to walls at the margin and to any outline at the clearance, but not with Alt",
  async (editor, at) => {
    assertAt(copy(await editor.drag(await at(3.12, 0.42), await at(5.41, 1.95)), 5), [4.78, 1.58]);
    assertAt(copy(await editor.drag(await at(2, 2), await at(1.34, 2.05)), 4), [1.37, 2.08]);

    // The press's slope runs from its (0, 0.5) to its (0.5, 1).
    const press = copy(await editor.drag(await at(0.62, 1.78), await at(3.6, 0.9)), 2);
    const state = await editor.drag(await at(1.37, 2.08), await at(press.x + 0.02, press.y + 0.98));
    const drum = copy(state, 4);
    assert.ok(state.legal && Math.abs((drum.y - press.y - 0.5 - drum.x + press.x) / Math.SQRT2 - 0.35) < 1e-9);

    await editor.page.keyboard.down("Alt");
    const free = copy(await editor.drag(await at(1.87, 0.42), await at(1.9, 0.45)), 3);
    assert.ok(Math.abs(free.x - 1.3) < 0.01 && Math.abs(free.y - 0.05) < 0.01);
  },
);

editing("cargo goes onto a stack and off it, and a stack that is too high says so", async (editor, at) => {
  const stacked = await editor.drag(await at(3.12, 0.42), await at(0.8, 0.5));
  assertAt(copy(stacked, 5), [0.02, 0.02]);
  assert.ok(stacked.legal && copy(stacked, 5).tier === 2);

  await editor.drag(await at(1.87, 0.42), await at(0.7, 0.4));
  await editor.shows(".reading.broken", "3 m max 2.2 m");
  await editor.shows(".badge", "×3");

  const parted = await editor.drag(await at(0.62, 0.42), await at(4, 0.42));
  assert.deepEqual(
    [1, 5, 3].map((id) => copy(parted, id).tier),
    [1, 2, 1],
  );
  const whole = await editor.drag(await at(0.62, 0.42), await at(2, 0.42));
  assert.ok(whole.legal && copy(whole, 1).x > 1 && copy(whole, 1).x === copy(whole, 5).x);
});

editing("cargo goes to another bin, to the tray and back", async (editor, at) => {
  await editor.page.selectOption("#add-bin", "0");
  await editor.idle();
  assert.equal(copy(await editor.drag(await at(2, 2), await at(3, 1, 1)), 4).bin, 1);

  await editor.drag(await at(3.12, 0.42), await editor.middleOf("#tray"));
  await editor.shows(".card", "pallet");
  const state = await editor.drag(await editor.middleOf("[data-item]"), await at(0.63, 0.43, 1));
  assertAt(state.loads[1].copies[0], [0.02, 0.02]);
  assert.ok(state.legal);
  await editor.shows("#tray-count", "0");
});

editing("the keyboard selects, nudges, slides, turns, stacks, unloads and loads", async (editor) => {
  assertAt(copy(await editor.press("Shift+N", "ArrowRight", "Shift+ArrowUp"), 5), [2.53, 0.12]);
  assertAt(copy(await editor.press("Control+ArrowRight", "Control+ArrowUp"), 5), [4.78, 1.58]);
  const turned = await editor.press("r");
  assert.ok(turned.legal && copy(turned, 5).rotation === 90);
  assert.equal(copy(await editor.press("s"), 5).tier, 2);
  const unstacked = await editor.press("u");
  assert.ok(unstacked.legal && copy(unstacked, 5).tier === 1);
  assert.equal((await editor.press("Delete")).loads[0].copies.length, 4);
  await editor.page.focus("[data-item]");
  const loaded = await editor.press("Enter");
  assert.ok(loaded.legal && loaded.loads[0].copies.length === 5);
});

editing("a frame selects several, which move as one or swap, and the grip turns freely", async (editor, at) => {
  await editor.drag(await at(4.5, 1.1), await at(1.5, 0.3));
  await editor.shows("#inspector", "2 items");
  const moved = await editor.drag(await at(3.12, 0.42), await at(5.4, 0.42));
  assertAt(copy(moved, 3), [3.53, 0.02]);
  assertAt(copy(await editor.press("x"), 3), [4.78, 0.02]);

  await editor.drag(await at(0.62, 1.78), await at(3.1, 1.3));
  const [middle, grip] = [await editor.middleOf(".chosen"), await editor.middleOf(".reach")];
  const turned = await editor.drag(grip, [middle[0] - 100, middle[1] - 100]);
  assert.equal(copy(turned, 2).rotation, 45);
});

editing(
  "on a tablet, a finger drags, buttons turn, and two fingers zoom",
  async (editor, at) => {
    const device = await editor.page.context().newCDPSession(editor.page);
    /** @param {"touchStart" | "touchMove" | "touchEnd"} type @param {number[][]} points */
    const touch = (type, ...points) =>
      device.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
    await touch("touchStart", await at(3.12, 0.42));
    await touch("touchMove", await at(4, 1));
    await touch("touchMove", await at(5.4, 1.96));
    await editor.shows("#loading-length", "5.98 m");
    await touch("touchEnd");
    await editor.page.waitForSelector("#undo:enabled");
    assertAt(copy(await editor.idle(), 5), [4.78, 1.58]);
    assert.equal(copy(await editor.click("[name=turn-left]"), 5).rotation, 90);
    assert.ok(await editor.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

    const [[x, y], [left]] = [await at(4, 1.2), await at(0, 0)];
    await touch("touchStart", [x - 20, y], [x + 20, y]);
    await touch("touchMove", [x - 60, y], [x + 60, y]);
    await touch("touchEnd");
    await editor.page.waitForFunction(
      (was) => (document.querySelector(".floor")?.getBoundingClientRect().left ?? was) < was - 300,
      left,
    );
  },
  { from: LOADED, window: { viewport: { width: 820, height: 1180 }, hasTouch: true } },
);
