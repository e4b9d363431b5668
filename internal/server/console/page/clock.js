// Market time. It runs on between two statuses only if the venue's clock runs and the venue can be heard.
import { redraw, state } from "./state.js";

let heardAt = 0;
let timer;

/** Reads a time so that its UTC fields are the market's. */
const millisOf = (at) => Date.parse(at.replace(/[+-]\d\d:\d\d$/, "Z"));

const running = () => state.connected && !state.live.status.frozen;

const now = () => millisOf(state.live.status.now) + (running() ? performance.now() - heardAt : 0);

/** Starts counting from the status that has just arrived. */
export function synchronise() {
  heardAt = performance.now();
  tick();
}

function tick() {
  clearTimeout(timer);
  redraw();
  if (running()) timer = setTimeout(tick, 1000 - (now() % 1000));
}

export function dateAndTime() {
  return new Date(now()).toISOString().slice(0, 19).split("T");
}

/** The time left until a moment, as 0:42. */
export function countdown(until) {
  const seconds = Math.max(Math.floor(millisOf(until) / 1000) - Math.floor(now() / 1000), 0);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}
