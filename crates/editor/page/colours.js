// The colour of each item. None is red, which is kept for faults, and all bear dark text.

import { showWeight } from "./figures.js";
import { job, store } from "./store.js";

const PALETTE = ["#9cc3ee", "#f3d27f", "#a5d8ae", "#c7b4ea", "#86d3d6", "#dcc3a2", "#cfdd8a", "#b4bfd0", "#e3bfe2"];
const STAYS = "#d5dae1";

const stops = [...new Set(job.items.flatMap((item) => item.stop ?? []))].sort((a, b) => a - b);
const weights = job.items.map((item) => item.weight).sort((a, b) => a - b);
const [lightest, heaviest] = [weights[0], weights[weights.length - 1]];

/** @param {number | null} stop */
const ofStop = (stop) => (stop === null ? STAYS : PALETTE[stops.indexOf(stop) % PALETTE.length]);

/** By the square root, so that one heavy item does not bleach the rest. @param {number} weight */
function ofWeight(weight) {
  const share = (Math.sqrt(weight) - Math.sqrt(lightest)) / (Math.sqrt(heaviest) - Math.sqrt(lightest) || 1);
  return `hsl(${70 + 145 * share} 58% ${88 - 26 * share}%)`;
}

/** @param {number} item */
export function colourOf(item) {
  if (store.colourBy === "stop") return ofStop(job.items[item].stop);
  return store.colourBy === "weight" ? ofWeight(job.items[item].weight) : PALETTE[item % PALETTE.length];
}

/** Colours and what they mean. Items carry their own names. @returns {string[][]} */
export function legend() {
  if (store.colourBy === "weight")
    return [...new Set([lightest, heaviest])].map((at) => [ofWeight(at), showWeight(at)]);
  if (store.colourBy !== "stop") return [];
  const toTheEnd = job.items.some((item) => item.stop === null) ? [[STAYS, "To the end"]] : [];
  return [...stops.map((stop) => [ofStop(stop), `Stop ${stop}`]), ...toTheEnd];
}
