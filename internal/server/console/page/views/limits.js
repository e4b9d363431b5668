// The firms, with the limits, the alerts and the positions of one.
import { needs } from "../access.js";
import { call } from "../api.js";
import { toggleKill } from "../controls.js";
import { h } from "../dom.js";
import { count, leaning, signed, some, timeOf } from "../format.js";
import { badge, button, empty, meter, note, panel, reveal, row, step, table } from "../parts.js";
import { redraw, state } from "../state.js";
import { addEntry, editEntry, shown } from "./limit_editor.js";

/** The limits that are used up by degrees. Any other applies to each order by itself. */
const usedBy = {
  max_position: (use) => Math.max(use.long, use.short),
  max_long: (use) => use.long,
  max_short: (use) => use.short,
  max_open_orders: (use) => use.orders,
};

function limitsOf(standing) {
  return standing.limits.flatMap(({ limit: entry, use }) => {
    const { firm, account, product, symbol, warn_percent, report_only, ...bounds } = entry;
    return Object.entries(bounds).map(([name, bound]) => {
      const used = usedBy[name]?.(use);
      return { entry, name, bound, used, share: used === undefined ? undefined : bound > 0 ? used / bound : 1 };
    });
  });
}

function gauge({ share, entry: { warn_percent = 80 } }) {
  return h("span.gauge", meter(share, share >= 1 ? "bad" : share >= warn_percent / 100 ? "warn" : ""), `${Math.floor(share * 100)}%`);
}

const nearestFirst = (limits) => limits.toSorted((a, b) => (b.share ?? -1) - (a.share ?? -1));

/** The most rows that a panel draws. */
const drawn = 200;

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

const firmColumns = [["Firm", "w6"], ["State", "w9"], ["Orders", "w7 number"], ["Alerts", "w6 number"], ["Nearest limit", "use"], ["", "w9 action"]];

function firmsPanel(firms, selected) {
  const rows = firms.map((f) => {
    const [nearest] = nearestFirst(limitsOf(f).filter((l) => l.share !== undefined && !l.entry.report_only));
    const kill = button(f.blocked ? "Lift" : "Kill", () => toggleKill(f), { "aria-label": `${f.blocked ? "Lift the block on" : "Kill"} firm ${f.firm}`, ...needs("risk") });
    return row(firmColumns, [
      f.firm, f.blocked ? badge("halted", "killed") : badge("up", "allowed"), count(f.open_orders),
      [some(f.alerts?.reduce((sum, alert) => sum + alert.count, 0)), "warn"], nearest ? gauge(nearest) : ["none", "faint"], kill,
    ], { class: f === selected && "selected", "aria-current": f === selected && "true", "data-firm": f.firm, onclick: () => choose(f) });
  });
  return panel("firms", "Firms", null, table(firmColumns, rows, { "aria-label": "Firms", ref: reveal(selected.firm, ".selected", "nearest") }));
}

const limitColumns = [["In", "w13"], ["Account", "w9"], ["Limit", "w24"], ["Set at", "w13 number"], ["Used", "w7 number"], ["", "use"], ["", "w9 action"]];

function limitRow(limit) {
  const { entry, name, bound, used } = limit;
  const { account, product, symbol } = entry;
  const place = symbol === "*" ? `each ${product ?? ""} symbol`.replace("  ", " ") : (symbol ?? product ?? ["any product", "dim"]);
  return row(limitColumns, [
    place, account === "*" ? "each" : (account ?? ["all", "dim"]), name, shown(bound), used === undefined ? "" : count(used),
    h("span.standing", used === undefined ? h("span.faint.prose", "each order") : gauge(limit), entry.report_only && badge("frozen", "reports only")),
    button("Edit", () => editEntry(entry), { "aria-label": `Edit the entry with ${name}`, ...needs("risk") }),
  ]);
}

let sought = "";

function limitsPanel(standing) {
  const all = limitsOf(standing);
  const found = all.filter(({ entry: { account, product, symbol }, name }) => [account, product, symbol, name].join(" ").toLowerCase().includes(sought.trim().toLowerCase()));
  const seek = (event) => {
    sought = event.target.value;
    redraw();
  };
  const extras = [
    all.length > 0 && note(found.length > drawn ? `the ${drawn} most used of ${count(found.length)}` : "Positions count working orders as filled."),
    h("div.buttons",
      h("input", { id: "sought", type: "search", placeholder: "Find", "aria-label": "Find a limit", value: sought, oninput: seek }),
      button("Add", () => addEntry(standing.firm), { "aria-label": "Add an entry", ...needs("risk") })),
  ];
  return panel("limits", `Limits of firm ${standing.firm}`, extras,
    all.length > 0
      ? table(limitColumns, (found.length > drawn ? nearestFirst(found).slice(0, drawn) : found).map(limitRow), { "aria-label": "Limits" })
      : empty("No limits apply", "Add one here, under ", h("code", "risk"), " in the settings, or with ", h("code", "fixcall ctl set-limits"), "."));
}

const alertColumns = [["Last", "w9"], ["Times", "w6 number"], ["What", "wrap prose"]];
const alertBadges = { near: badge("call", "near"), would_refuse: badge("halted", "would refuse") };

function alertsPanel({ firm, alerts }) {
  const rows = alerts?.map((a) => row(alertColumns, [timeOf(a.at), count(a.count), h("span", alertBadges[a.kind], " ", a.text)], { title: a.at.slice(0, 10) }));
  return panel("alerts", `Alerts of firm ${firm}`, null,
    rows ? table(alertColumns, rows, { "aria-label": "Alerts" }) : empty("No alerts", "An entry raises them with ", h("code", "warn_percent"), " or ", h("code", "report_only"), "."));
}

const positionColumns = [["Symbol", "w16"], ["Account", "w13"], ["Net", "w10 number"], ["Buying", "w10 number"], ["Selling", "w10 number"], ["Orders", "w9 number"], [""]];

function positionsPanel({ firm }) {
  const all = positions.firm === firm ? positions.rows : undefined;
  const rows = all?.slice(0, drawn).map((p) =>
    row(positionColumns, [p.symbol, p.account, [signed(p.net), leaning(p.net)], some(p.buying), some(p.selling), some(p.orders), ""]));
  return panel("positions", `Positions of firm ${firm}`, all?.length > drawn && note(`the first ${drawn} of ${count(all.length)}`),
    rows && (rows.length > 0 ? table(positionColumns, rows, { "aria-label": "Positions" }) : empty("No positions and no working orders")));
}

const move = (by) => () => choose(step(state.live.firms, present(), by));

const keys = [
  { key: "j", also: "ArrowDown", does: "next firm", run: move(1) },
  { key: "k", also: "ArrowUp", does: "previous", run: move(-1) },
  { key: "a", does: "add limits", run: () => addEntry(present().firm) },
  { key: "/", does: "find", run: () => document.getElementById("sought").focus() },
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
    return h("div.limits", firmsPanel(firms, present()), limitsPanel(present()), alertsPanel(present()), positionsPanel(present()));
  },
};
