// The venue's API. The token travels only in a header, and is kept only as long as the tab.
import { askForToken } from "./dialogs.js";

const tokenKey = "fixcall.token";

/** An answer that is not a success. */
export class Problem extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

let asking;

async function request(method, path, body, signal) {
  for (;;) {
    const token = sessionStorage.getItem(tokenKey);
    const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
    const response = await fetch(`api/v1${path}`, { method, headers, signal, body: body && JSON.stringify(body) }).catch((error) => {
      throw signal?.aborted ? error : new Problem(0, "the venue does not answer");
    });
    if (response.ok) return response;
    const answer = await response.json().catch(() => ({}));
    if (response.status !== 401) throw new Problem(response.status, answer.error ?? `the venue answers with status ${response.status}`);
    asking ??= askForToken(token !== null).then((given) => {
      sessionStorage.setItem(tokenKey, given);
      asking = undefined;
    });
    await asking;
  }
}

/** Starts the page again, which then asks for a token. */
export function forgetToken() {
  sessionStorage.removeItem(tokenKey);
  location.reload();
}

/** Calls a route under /api/v1, asking for the token if the venue does. */
export const call = async (method, path, body) => (await request(method, path, body)).json();

/** A status comes every second, so a stream that is silent for this long is dead. */
const silenceMillis = 10_000;

/**
 * Yields each frame of the event stream, as an object of its events by name. It ends only by
 * throwing. EventSource would do, if it could send a header.
 */
export async function* frames(query, signal) {
  const response = await request("GET", `/events?${new URLSearchParams(query)}`, undefined, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let frame = {};
  for (let unread = ""; ; ) {
    const watchdog = setTimeout(() => reader.cancel(), silenceMillis);
    const { value, done } = await reader.read().catch(() => ({ done: true }));
    clearTimeout(watchdog);
    if (done) throw new Problem(0, "the connection to the venue was lost");
    const events = (unread + value).split("\n\n");
    unread = events.pop();
    for (const event of events) {
      const [, name, data] = event.match(/^event: (\w+)\ndata: (.*)$/s);
      frame[name] = JSON.parse(data);
      if (name === "problem") throw new Problem(0, frame.problem.error);
      if (name !== "status") continue;
      yield frame;
      frame = {};
    }
  }
}
