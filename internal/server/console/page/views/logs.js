// The blotter and the refusals: lists that grow at the top, and can be filtered and paused.
import { h } from "../dom.js";
import { count, preciseTimeOf, words } from "../format.js";
import { button, empty, note, panel, row, table } from "../parts.js";
import { redraw, state } from "../state.js";

/** Rows are drawn only a little past where the list is scrolled to, which keeps a flood cheap. */
const rowsWithin = (pixels) => Math.ceil(pixels / 22) + 10;

function log({ title, heading, topic, columns, cells, summary, nothing }) {
  let filter = "";
  let paused = null;
  let scrolled = 0;
  const onscroll = (event) => {
    scrolled = event.target.scrollTop;
    redraw();
  };
  const setFilter = (text) => {
    filter = text;
    redraw();
  };
  const togglePause = () => {
    paused = paused ? null : state.live[topic];
    redraw();
  };
  const matching = (entries) => {
    const terms = filter.toLowerCase().split(/\s+/).filter(Boolean);
    if (terms.length === 0) return entries;
    return entries.filter((entry) => {
      const text = cells(entry).map((cell) => [cell].flat()[0] ?? "").join(" ").toLowerCase();
      return terms.every((term) => text.includes(term));
    });
  };
  return {
    title,
    query: () => ({ topics: topic }),
    keys: () => [
      { key: "/", does: "filter", run: () => document.getElementById("filter").focus() },
      { key: "p", does: "pause", run: togglePause },
    ],
    render() {
      const entries = paused ?? state.live[topic];
      if (!entries) return false;
      const found = matching(entries);
      const shown = found.slice(0, rowsWithin(scrolled + innerHeight));
      const extras = [
        entries.length > 0 && note(`${filter && `${count(found.length)} found in `}${count(entries.length)} kept of ${count(entries[0].serial)}`),
        h("div.buttons",
          h("input", { id: "filter", type: "search", placeholder: "Filter", "aria-label": "Filter", value: filter, oninput: (event) => setFilter(event.target.value) }),
          button("Pause", togglePause, { "aria-pressed": String(paused !== null) })),
      ];
      const none = entries.length > 0 ? empty("Nothing matches", `The filter searches the ${count(entries.length)} that the page has kept.`) : empty(...nothing);
      return h("div.single", panel(topic, heading, extras,
        entries.length > 0 && summary?.(entries, filter, setFilter),
        shown.length > 0 ? table(columns, shown.map((entry) => row(columns, cells(entry))), { "aria-label": heading, onscroll }) : none));
    },
  };
}

const execTypes = {
  0: ["new"], 3: ["done for day", "dim"], 4: ["cancelled", "dim"], 5: ["replaced"], 6: ["pending cancel", "dim"], 8: ["rejected", "bad"],
  A: ["pending new", "dim"], C: ["expired", "dim"], D: ["restated"], E: ["pending replace", "dim"],
  F: ["trade", "good"], G: ["trade corrected", "good"], H: ["trade cancelled", "bad"], I: ["status", "dim"],
};

const sides = { 1: ["buy", "buy"], 2: ["sell", "sell"] };

const named = (names, code) => (Object.hasOwn(names, code) ? names[code] : code);

export const blotter = log({
  title: "Blotter",
  heading: "Drop copy",
  topic: "reports",
  columns: [
    ["Time", "w13 dim"], ["Session", "w10"], ["Firm", "w6 wide"], ["Account", "w9 wide"], ["ClOrdID", "w13"], ["Report", "w10"], ["Symbol", "w10"], ["Side", "w5"],
    ["Qty", "w7 number"], ["Price", "w9 number"], ["Last qty", "w9 number"], ["Last px", "w9 number"], ["Filled", "w7 number wide"], ["Leaves", "w7 number"], ["Text", "prose dim"],
  ],
  cells: (r) => [
    preciseTimeOf(r.at), r.session, r.firm, r.account, r.cl_ord_id, named(execTypes, r.exec_type), r.symbol, named(sides, r.side),
    r.order_qty, r.price, r.last_qty, r.last_px, r.cum_qty, r.leaves_qty, r.cut ? `${r.text ?? ""} (cut short)` : r.text,
  ],
  nothing: ["No execution reports yet", "Every firm's appear here as they become durable. Those from before the last start are in the journal."],
});

function tally(entries, filter, setFilter) {
  const codes = [...Map.groupBy(entries, (r) => r.code)].sort((a, b) => b[1].length - a[1].length || a[0].localeCompare(b[0]));
  return h("div.chips", codes.map(([code, all]) =>
    button([code, h("b", count(all.length))], () => setFilter(filter === code ? "" : code), { "aria-pressed": String(filter === code) })));
}

export const refusals = log({
  title: "Refusals",
  heading: "Refusals",
  topic: "refusals",
  columns: [["Time", "w13 dim"], ["Session", "w10"], ["Firm", "w6 wide"], ["Request", "w9"], ["ClOrdID", "w13"], ["Symbol", "w10"], ["Code", "w19"], ["Reason", "prose wrap"]],
  cells: (r) => [preciseTimeOf(r.at), r.session, r.firm, words(r.kind), r.cl_ord_id, r.symbol, [r.code, "bad"], r.text],
  summary: tally,
  nothing: ["Nothing has been refused", "A refused order, amendment or cancel appears here with its code and what would mend it."],
});
