// Where each bin lies on the sheet. The sheet has y down, and its unit is about a pixel when one bin fills the window.

/** @import { Box, Load, Point } from "./types.js" */
import { boxAround } from "./cargo.js";
import { around, outlined, size } from "./geometry.js";
import { job } from "./store.js";

/** A bin's floor in the job's units, and where on the sheet its top left corner is. @typedef {{ floor: Box, x: number, y: number }} Frame */

const BORDER = { left: 34, right: 34, top: 50, bottom: 74 };
const LEAST_WIDTH = 520;

const floors = job.bins.map((bin) => outlined({ rings: bin.floor, radius: 0 }).box);

/** Sheet units for each of the job's. */
export const scale =
  1000 / Math.max(...floors.map((box, bin) => Math.max(size(box)[0], (job.bins[bin].open ? 4 : 2) * size(box)[1])));

export const sheet = { frames: /** @type {Frame[]} */ ([]), extent: { left: 0, right: 1000, low: 0, high: 300 } };

/** An open bin is drawn with room to spare, in steps, so that the sheet keeps still while it is edited. @param {Load} load */
function floorOf(load) {
  const floor = floors[load.bin];
  if (!job.bins[load.bin].open) return floor;
  const needed = load.copies.length > 0 ? boxAround(load.copies).right / floor.high : 1;
  return { ...floor, right: floor.high * 1.5 ** Math.ceil(Math.log(Math.max(1, 1.15 * needed)) / Math.log(1.5)) };
}

/** The part of the sheet that a bin takes, with its heading and its axles. @param {Frame} frame @returns {Box} */
export const cellOf = ({ floor, x, y }) => ({
  left: x - BORDER.left,
  right: x + Math.max(LEAST_WIDTH, scale * size(floor)[0]) + BORDER.right,
  low: y - BORDER.top,
  high: y + scale * size(floor)[1] + BORDER.bottom,
});

/** Sets the bins out in as many columns as shows them largest in a window of this size. @param {Load[]} loads @param {Point} window */
export function arrange(loads, [across, down]) {
  const frames = loads.map((load) => ({ floor: floorOf(load), x: 0, y: 0 }));
  sheet.frames = frames;
  if (frames.length === 0) return;
  const [width, height] = size(around(frames.map(cellOf)));
  const zoom = (/** @type {number} */ count) =>
    Math.min(across / (count * width), down / (Math.ceil(frames.length / count) * height));
  const columns = frames.reduce((best, _, index) => (zoom(index + 1) > 1.3 * zoom(best) ? index + 1 : best), 1);
  let [top, bottom] = [0, 0];
  frames.forEach((frame, index) => {
    if (index % columns === 0) top = bottom;
    frame.x = (index % columns) * width + BORDER.left;
    frame.y = top + BORDER.top;
    bottom = Math.max(bottom, cellOf(frame).high);
  });
  sheet.extent = around(frames.map(cellOf));
}

/** @param {Frame} frame @param {Point} point In the bin. @returns {Point} */
export const toSheet = ({ floor, x, y }, point) => [
  x + scale * (point[0] - floor.left),
  y + scale * (floor.high - point[1]),
];

/** @param {Frame} frame @param {Point} point On the sheet. @returns {Point} */
export const toBin = ({ floor, x, y }, point) => [
  floor.left + (point[0] - x) / scale,
  floor.high - (point[1] - y) / scale,
];

/** @param {Frame} frame @param {Box} box In the bin. @returns {Box} */
export function boxOnSheet(frame, box) {
  const [[left, low], [right, high]] = [toSheet(frame, [box.left, box.high]), toSheet(frame, [box.right, box.low])];
  return { left, right, low, high };
}

/** The index of the bin nearest to a point of the sheet, or -1 if there is none. @param {Point} point */
export function nearestBin([x, y]) {
  const distances = sheet.frames.map((frame) => {
    const box = boxOnSheet(frame, frame.floor);
    return Math.hypot(Math.max(0, box.left - x, x - box.right), Math.max(0, box.low - y, y - box.high));
  });
  return distances.indexOf(Math.min(...distances));
}
