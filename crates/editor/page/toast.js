// A passing message.

import { byId } from "./dom.js";

const box = byId("toast", HTMLElement);
let timer = 0;

/** Bad news stays until it is dismissed or replaced. @param {string} text @param {boolean} good */
export function toast(text, good = true) {
  byId("toast-text", HTMLElement).textContent = text;
  box.classList.toggle("bad", !good);
  box.hidden = false;
  clearTimeout(timer);
  if (good) timer = setTimeout(dismissToast, 4000 + 30 * text.length);
}

export function dismissToast() {
  box.hidden = true;
}

byId("toast-close", HTMLElement).addEventListener("click", dismissToast);
