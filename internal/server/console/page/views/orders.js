// Working orders and today's trades, a page at a time, with the exchange's cancel and bust.
import { needs } from "../access.js";
import { call } from "../api.js";
import { bustTrade, cancelOrder } from "../controls.js";
import { h } from "../dom.js";
import { count, preciseTimeOf, words } from "../format.js";
import { button, empty, note, panel, row, table } from "../parts.js";
import { redraw, state } from "../state.js";

const scope = { firm: "", symbol: "" };

/** A list is read again after a second, or after this many times what the last reading took. */
const restFactor = 20;

function list({ id, name, heading, columns, cells, nothing }) {
  let [page, trouble, before, due, reading] = [null, "", 0, 0, 0];
  async function read() {
    const [mine, began] = [++reading, performance.now()];
    due = Infinity;
    const query = new URLSearchParams(Object.entries({ ...scope, before }).filter(([, value]) => value));
    const answer = await call("GET", `/${name}?${query}`).catch((error) => error);
    if (mine !== reading) return;
    [page, trouble] = answer instanceof Error ? [null, answer.message] : [answer, ""];
    due = performance.now() + Math.max(900, restFactor * (performance.now() - began));
    redraw();
  }
  function turn(to) {
    before = to;
    read();
  }
  function render(...boxes) {
    if (performance.now() >= due) read();
    const entries = page?.[name] ?? [];
    const extras = [
      page && note(`${count(entries.length)} shown${before || page.next ? ", newest first" : ""}`),
      h("div.buttons", boxes, button("Newest", () => turn(0), { disabled: !before }), button("Older", () => turn(page.next), { disabled: !page?.next })),
    ];
    const none = trouble ? empty("The list cannot be read", trouble) : page && empty(nothing, (scope.firm || scope.symbol) && "A firm and a symbol must be given in full.");
    return panel(id, heading, extras, entries.length > 0 ? table(columns, entries.map((entry) => row(columns, cells(entry))), { "aria-label": heading }) : none);
  }
  return { render, turn };
}

const kindOf = (o) => [words(o.type), o.stop_price && `at ${o.stop_price}`, o.shown && `shows ${count(o.shown)}`, words(o.time_in_force), o.expire_date].filter(Boolean).join(", ");

const working = list({
  id: "orders",
  name: "orders",
  heading: "Working orders",
  columns: [
    ["OrderID", "w9"], ["Since", "w13 dim wide"], ["Session", "w13"], ["Firm", "w10 wide"], ["Account", "w9 wide"], ["ClOrdID", "w13"], ["Symbol", "w10"], ["Side", "w5"],
    ["Qty", "w7 number"], ["Price", "w9 number"], ["Leaves", "w7 number"], ["Kind", "prose dim spaced"], ["", "w10 action"],
  ],
  cells: (o) => [
    o.id, preciseTimeOf(o.since), o.session, o.firm, o.account, o.cl_ord_id, o.symbol, [o.side, o.side], count(o.quantity), o.price, count(o.leaves), kindOf(o),
    button("Cancel", () => cancelOrder(o), { "aria-label": `Cancel order ${o.id}`, ...needs("operate") }),
  ],
  nothing: "No working orders",
});

const party = (side) => (side ? [side.firm, side.account].filter(Boolean).join(" / ") : "");

const traded = list({
  id: "deals",
  name: "trades",
  heading: "Today's trades",
  columns: [["Trade", "w9"], ["Time", "w13 dim"], ["Symbol", "w10"], ["Qty", "w7 number"], ["Price", "w9 number"], ["Buyer", "w19 spaced"], ["Seller", "w19"], ["Aggressor", "prose dim"], ["", "w9 action"]],
  cells: (t) => [
    t.id, preciseTimeOf(t.at), t.symbol, count(t.quantity), t.price, [party(t.buy), "buy"], [party(t.sell), "sell"], t.aggressor,
    t.busted ? ["busted", "bad"] : !state.live.status.upstream && button("Bust", () => bustTrade(t), { "aria-label": `Bust trade ${t.id}`, ...needs("operate") }),
  ],
  nothing: "No trades today",
});

function box(key, label) {
  const oninput = (event) => {
    scope[key] = key === "symbol" ? event.target.value.trim().toUpperCase() : event.target.value.trim();
    for (const each of [working, traded]) each.turn(0);
  };
  return h("input.scope", { id: `scope-${key}`, type: "search", placeholder: label, "aria-label": label, value: scope[key], oninput });
}

export const orders = {
  title: "Orders",
  query: () => ({}),
  keys: () => [{ key: "/", does: "narrow", run: () => document.getElementById("scope-symbol").focus() }],
  render: () => h("div.orders", working.render(box("firm", "Firm"), box("symbol", "Symbol")), traded.render()),
};
