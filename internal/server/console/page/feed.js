// Keeps state.live up to date from one event stream.
import { frames } from "./api.js";
import { synchronise } from "./clock.js";
import { redraw, state } from "./state.js";

/** How many reports, and how many refusals, the page keeps. Older ones are dropped. */
const kept = 2000;
const retryMillis = 1000;

let subscription;

export function unsubscribe() {
  subscription?.abort();
}

/** Replaces the stream, and opens it again whenever it breaks. */
export async function subscribe(query) {
  unsubscribe();
  const { signal } = (subscription = new AbortController());
  while (!signal.aborted) {
    try {
      const logs = ["reports", "refusals"].filter((log) => query.topics?.includes(log));
      for await (const frame of frames(query, signal)) {
        if (signal.aborted) return;
        // A new stream starts with all that the venue has, and its serials may be another process's.
        for (const log of logs.splice(0)) state.live[log] = [];
        absorb(frame);
      }
    } catch (error) {
      if (signal.aborted) return;
      Object.assign(state, { connected: false, trouble: error.message });
      redraw();
      await new Promise((resume) => setTimeout(resume, retryMillis));
    }
  }
}

function absorb(frame) {
  const { live } = state;
  for (const log of ["reports", "refusals"]) {
    frame[log] = frame[log] ? [...frame[log].reverse(), ...live[log]].slice(0, kept) : live[log];
  }
  Object.assign(live, frame);
  Object.assign(state, { connected: true, trouble: "" });
  synchronise();
}
