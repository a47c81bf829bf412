// All talk with the server. Addresses are relative, so each carries the secret of the page's own.

/** @import { Job, Load, State, Verdict } from "./types.js" */

/** The server's answer that it will not do something, as against no answer at all. */
export class Refusal extends Error {}

/** @param {string} path @param {object} [body] @returns {Promise<unknown>} */
async function ask(path, body) {
  const options = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(`api/${path}`, options);
  if (!response.ok) throw new Refusal(await response.text());
  return response.json();
}

/** Loads without what the server works out itself. @param {Load[]} loads */
export const bare = (loads) =>
  loads.map(({ bin, copies }) => ({
    bin,
    copies: copies.map(({ id, item, x, y, rotation, pinned }) => ({ id, item, x, y, rotation, pinned })),
  }));

export const fetchJob = () => /** @type {Promise<Job>} */ (ask("job"));

/** With `after`, waits a while for a later revision. @param {number} [after] */
export const fetchState = (after) =>
  /** @type {Promise<State>} */ (ask(after === undefined ? "state" : `state?after=${after}`));

/** @param {{ action: string } & Record<string, unknown>} action */
export const sendAction = (action) => /** @type {Promise<State>} */ (ask("act", action));

/** The verifier's word on loads that are not in the plan yet. @param {Load[]} loads */
export const fetchVerdicts = (loads) => /** @type {Promise<(Verdict | null)[]>} */ (ask("judge", bare(loads)));
