// Which part of the sheet the window shows.

/** @import { Box, Point } from "./types.js" */
import { byId } from "./dom.js";
import { centre, size } from "./geometry.js";
import { sheet } from "./layout.js";

export const stage = byId("stage", HTMLElement);
const layers = [...stage.querySelectorAll(".camera")];

/** `follows` holds until the user moves the view, and keeps the whole plan in it. */
export const camera = { x: 0, y: 0, zoom: 1, follows: true };
/** Measured only when it changes, since measuring during a drag would lay the page out twice for each frame. */
let frame = stage.getBoundingClientRect();

export function measureStage() {
  frame = stage.getBoundingClientRect();
}

/** @returns {Point} */
export const stageSize = () => [frame.width, frame.height];

function apply() {
  for (const layer of layers)
    layer.setAttribute("transform", `translate(${camera.x} ${camera.y}) scale(${camera.zoom})`);
}

/** @param {Box} box */
const zoomToHold = (box) => Math.min((frame.width - 16) / size(box)[0], (frame.height - 16) / size(box)[1], 1.8);

/** Fills the window with a part of the sheet, or with all of it. @param {Box} [box] */
export function fit(box) {
  const shown = box ?? sheet.extent;
  camera.follows = !box;
  camera.zoom = Math.max(1e-4, zoomToHold(shown));
  camera.x = frame.width / 2 - camera.zoom * centre(shown)[0];
  camera.y = frame.height / 2 - camera.zoom * centre(shown)[1];
  apply();
}

/** Some of the sheet always stays in view. @param {Point} pixels */
export function pan([dx, dy]) {
  const { left, right, low, high } = sheet.extent;
  camera.x = Math.max(60 - camera.zoom * right, Math.min(frame.width - 60 - camera.zoom * left, camera.x + dx));
  camera.y = Math.max(60 - camera.zoom * high, Math.min(frame.height - 60 - camera.zoom * low, camera.y + dy));
  camera.follows = false;
  apply();
}

/** @param {number} factor @param {Point} about In the window. */
export function zoomBy(factor, about = [frame.left + frame.width / 2, frame.top + frame.height / 2]) {
  const before = fromWindow(about);
  camera.zoom = Math.max(zoomToHold(sheet.extent) / 2, Math.min(100, camera.zoom * factor));
  const after = toWindow(before);
  pan([about[0] - after[0], about[1] - after[1]]);
}

/** Pans to a part of the sheet, unless its middle is in view. @param {Box} box */
export function reveal(box) {
  const [x, y] = toWindow(centre(box));
  if (!isOnStage([x, y])) pan([frame.left + frame.width / 2 - x, frame.top + frame.height / 2 - y]);
}

/** @param {Point} point In the window. */
export const isOnStage = ([x, y]) => x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom;

/** Which way to pan for a drag at the stage's rim, so that it can reach what is out of view. @param {Point} point @returns {Point} */
export function towardsRim([x, y]) {
  const { left, right, low, high } = sheet.extent;
  const [first, last] = [toWindow([left, low]), toWindow([right, high])];
  const RIM = 28;
  return [
    Number(x < frame.left + RIM && first[0] < frame.left) - Number(x > frame.right - RIM && last[0] > frame.right),
    Number(y < frame.top + RIM && first[1] < frame.top) - Number(y > frame.bottom - RIM && last[1] > frame.bottom),
  ];
}

/** @param {Point} point @returns {Point} */
export const fromWindow = ([x, y]) => [
  (x - frame.left - camera.x) / camera.zoom,
  (y - frame.top - camera.y) / camera.zoom,
];

/** @param {Point} point @returns {Point} */
export const toWindow = ([x, y]) => [frame.left + camera.x + x * camera.zoom, frame.top + camera.y + y * camera.zoom];
