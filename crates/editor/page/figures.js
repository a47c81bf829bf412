// Numbers as a reader wants them.

import { outlined, size } from "./geometry.js";
import { job } from "./store.js";

const widest = Math.max(...job.bins.map((bin) => Math.min(...size(outlined({ rings: bin.floor, radius: 0 }).box))));

/** One nudge: a centimetre in a trailer, and in proportion elsewhere. */
export const nudgeStep = 10 ** Math.floor(Math.log10(widest / 100));
const decimals = Math.min(20, Math.max(0, 1 - Math.round(Math.log10(nudgeStep))));

const lengths = new Intl.NumberFormat("en", { maximumFractionDigits: decimals, signDisplay: "negative" });
const wholes = new Intl.NumberFormat("en", { maximumFractionDigits: 0, signDisplay: "negative" });
const smalls = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, signDisplay: "negative" });

/** @param {string} figure @param {string | null} unit */
const withUnit = (figure, unit) => (unit ? `${figure} ${unit}` : figure);

/** For a field that the user can type in. @param {number} value */
export const plainLength = (value) => String(Number(value.toFixed(decimals)) + 0);

/** @param {number} value */
export const showLength = (value) => withUnit(lengths.format(value), job.lengthUnit);

/** @param {number[]} sides */
export const showSize = (sides) => withUnit(sides.map(lengths.format).join(" × "), job.lengthUnit);

/** @param {number} value */
export const showWeight = (value) => withUnit((Math.abs(value) < 100 ? smalls : wholes).format(value), job.weightUnit);

/** @param {number} value */
export const showPressure = (value) =>
  `${showWeight(value)}${job.weightUnit && job.lengthUnit ? `/${job.lengthUnit}²` : ""}`;

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${wholes.format(count)} ${noun}${count === 1 ? "" : "s"}`;

export const loadingLengthName = job.lengthUnit === "m" ? "Loading metres" : "Loaded length";
