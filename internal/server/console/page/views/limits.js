// The firms, with the limits and the positions of one.
import { call } from "../api.js";
import { toggleKill } from "../controls.js";
import { h } from "../dom.js";
import { count, leaning, signed, some } from "../format.js";
import { badge, button, empty, meter, note, panel, reveal, row, step, table } from "../parts.js";
import { redraw, state } from "../state.js";

/** The limits that are used up by degrees. Any other applies to each order by itself. */
const usedBy = {
  max_position: (use) => Math.max(use.long, use.short),
  max_long: (use) => use.long,
  max_short: (use) => use.short,
  max_open_orders: (use) => use.orders,
};

function limitsOf(standing) {
  return standing.limits.flatMap(({ limit: { firm, account, product, ...bounds }, use }) =>
    Object.entries(bounds).map(([name, bound]) => {
      const used = usedBy[name]?.(use);
      return { account, product, name, bound, used, share: used === undefined ? undefined : bound > 0 ? used / bound : 1 };
    }));
}

const gauge = (share) => h("span.gauge", meter(share, share >= 1 ? "bad" : share >= 0.8 ? "warn" : ""), `${Math.floor(share * 100)}%`);

let chosen;
const present = () => state.live.firms?.find((f) => f.firm === chosen) ?? state.live.firms?.[0];

function choose(standing) {
  chosen = standing?.firm;
  redraw();
}

// Positions can be many, so they are not streamed. They are fetched when the firms
// have changed, and the longer that takes the venue, the less often it is done.
const positions = { firm: null, rows: [], asOf: null, busy: false, notBefore: 0 };

async function refreshPositions(firm) {
  const began = performance.now();
  if (positions.busy || (firm === positions.firm && (positions.asOf === state.live.firms || began < positions.notBefore))) return;
  Object.assign(positions, { busy: true, asOf: state.live.firms });
  const answer = await call("GET", `/firms/${encodeURIComponent(firm)}`).catch(() => null); // the stream reports an outage
  const now = performance.now();
  Object.assign(positions, { firm, busy: false, rows: answer?.positions, notBefore: now + Math.max(500, 50 * (now - began)) });
  if (!answer) positions.asOf = null;
  redraw();
}

const firmColumns = [["Firm", "w7"], ["State", "w9"], ["Orders", "w9 number"], ["Nearest limit", "use"], ["", "w9 action"]];

function firmsPanel(firms, selected) {
  const rows = firms.map((f) => {
    const shares = limitsOf(f).flatMap((l) => l.share ?? []);
    const kill = button(f.blocked ? "Lift" : "Kill", () => toggleKill(f), { "aria-label": `${f.blocked ? "Lift the block on" : "Kill"} firm ${f.firm}` });
    return row(firmColumns, [
      f.firm, f.blocked ? badge("halted", "killed") : badge("up", "allowed"), count(f.open_orders), shares.length ? gauge(Math.max(...shares)) : ["none", "faint"], kill,
    ], { class: f === selected && "selected", "aria-current": f === selected && "true", "data-firm": f.firm, onclick: () => choose(f) });
  });
  return panel("firms", "Firms", null, table(firmColumns, rows, { "aria-label": "Firms", ref: reveal(selected.firm, ".selected", "nearest") }));
}

const limitColumns = [["Product", "w7"], ["Account", "w9"], ["Limit", "w24"], ["Set at", "w10 number"], ["Used", "w9 number"], ["", "use"]];

function limitsPanel(standing) {
  const rows = limitsOf(standing).map(({ product, account, name, bound, used, share }) => row(limitColumns, [
    product ?? ["each", "dim"], account ?? ["all", "dim"], name, typeof bound === "number" ? count(bound) : String(bound),
    used === undefined ? "" : count(used), used === undefined ? ["each order", "faint prose"] : gauge(share),
  ]));
  return panel("limits", `Limits of firm ${standing.firm}`, rows.length > 0 && note("Positions count working orders as filled."),
    rows.length > 0
      ? table(limitColumns, rows, { "aria-label": "Limits" })
      : empty("No limits apply", "Set them under ", h("code", "risk"), " in the settings, or with ", h("code", "fixcall ctl set-limits"), "."));
}

const positionColumns = [["Symbol", "w16"], ["Account", "w13"], ["Net", "w10 number"], ["Buying", "w10 number"], ["Selling", "w10 number"], ["Orders", "w9 number"], [""]];
const drawnPositions = 200;

function positionsPanel({ firm }) {
  const all = positions.firm === firm ? positions.rows : undefined;
  const rows = all?.slice(0, drawnPositions).map((p) =>
    row(positionColumns, [p.symbol, p.account, [signed(p.net), leaning(p.net)], some(p.buying), some(p.selling), some(p.orders), ""]));
  return panel("positions", `Positions of firm ${firm}`, all?.length > drawnPositions && note(`the first ${drawnPositions} of ${count(all.length)}`),
    rows && (rows.length > 0 ? table(positionColumns, rows, { "aria-label": "Positions" }) : empty("No positions and no working orders")));
}

const move = (by) => () => choose(step(state.live.firms, present(), by));

const keys = [
  { key: "j", also: "ArrowDown", does: "next firm", run: move(1) },
  { key: "k", also: "ArrowUp", does: "previous", run: move(-1) },
  { key: "x", does: "kill, or lift", run: () => toggleKill(present()) },
];

export const limits = {
  title: "Limits",
  query: () => ({ topics: "firms" }),
  keys: () => (present() ? keys : []),
  render() {
    const { firms } = state.live;
    if (!firms) return false;
    if (firms.length === 0) return h("div.single", panel("firms", "Firms", null, empty("No firms", "No session of the settings enters orders.")));
    refreshPositions(present().firm);
    return h("div.limits", firmsPanel(firms, present()), limitsPanel(present()), positionsPanel(present()));
  },
};
