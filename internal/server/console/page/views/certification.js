// An OMS's progress. Only fixcall certify oms serves it, and not as events.
import { call } from "../api.js";
import { h } from "../dom.js";
import { badge, empty, note, panel, reveal, row, table } from "../parts.js";
import { redraw, state } from "../state.js";

const pollMillis = 1000;

/** The last answer, null where none is served, and undefined until that is known. */
let progress;
let nextPoll = 0;

// The page is drawn with each status, so this runs about once a second while the view is open.
async function poll() {
  if (progress === null || performance.now() < nextPoll) return;
  nextPoll = Infinity;
  progress = await call("GET", "/certification").catch((error) => (error.status === 404 ? null : progress));
  nextPoll = performance.now() + pollMillis / 2;
  redraw();
}

const columns = [["#", "w5 number dim"], ["State", "w10"], ["Step", "w30"], ["What it shows", "prose wrap"]];

function steps({ oms, passed, failed, total, steps: all }) {
  const running = all.find((s) => s.state === "running");
  const rows = all.map((s, i) => row(columns, [
    String(i + 1), badge(s.state), s.id, h("span", s.title, s.detail && h("span.detail", s.detail)),
  ], { class: s === running && "selected" }));
  const idle = passed === total ? "Every step has passed." : "No step is running. Run the command again to take up those that have not passed.";
  return panel("certification", `Certification of ${oms}`, [passed === total && badge("passed", "certified"), note(`${passed} passed, ${failed} failed, of ${total}`)],
    h("div.instruction",
      h("span.pips", all.map((s) => h("i", { class: s.state }))),
      running ? [h("span.note", running.title), h("strong", running.instruction)] : h("span.dim", idle)),
    table(columns, rows, { "aria-label": "Steps", ref: reveal(running?.id, ".selected", "nearest") }));
}

function howToStart() {
  return panel("certification", "Certification", null,
    empty("No certification runs here",
      "To certify an OMS, run this and open the console at its HTTP address. The steps appear there as the OMS takes them.",
      h("code.command", "fixcall certify oms --oms BROKER1 --html oms.html"),
      "To certify a venue, this one or any other, run this. It reports on the terminal.",
      h("code.command", "fixcall certify venue --fix ADDRESS --http ADDRESS")));
}

export const certification = {
  title: "Certification",
  query: () => ({}),
  render() {
    if (state.connected) poll();
    else if (progress === null) progress = undefined; // another program may take this address
    return progress !== undefined && h("div.single", progress ? steps(progress) : howToStart());
  },
};
