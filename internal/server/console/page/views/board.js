// A product's maturities, by the block in which each is called.
import { needs } from "../access.js";
import { call } from "../api.js";
import { countdown } from "../clock.js";
import { callProduct, haltProduct, openProduct } from "../controls.js";
import { h } from "../dom.js";
import { leaning, plural, signed, some, words } from "../format.js";
import { badge, button, empty, note, reveal, row, table } from "../parts.js";
import { look, redraw, state } from "../state.js";
import { priceOf } from "./fixings.js";

const columns = [["Maturity", "symbol"], ["State", "state"], ["Ext", "number extensions"], ["Price", "number"], ["Qty", "number"], ["Imb", "number imbalance"]];

/** The board's instruments in groups, each with the index of its block, or -1 for those in none. */
export function groupsOf({ blocks, instruments }) {
  const left = new Map(instruments.map((i) => [i.symbol, i]));
  const take = (symbol) => {
    const found = left.get(symbol);
    return left.delete(symbol) ? [found] : [];
  };
  const groups = blocks.map((symbols, index) => ({ index, members: symbols.flatMap(take) }));
  return [...groups, { index: -1, members: [...left.values()] }].filter((g) => g.members.length > 0);
}

/** The time that a call has left. The venue sends no end for the random extension. */
export const timeLeft = ({ ends_at }) => (ends_at ? countdown(ends_at) : "random");

/** Why the symbol that was typed cannot be shown. */
let notFound = "";

export function boardPanel(board, selected) {
  const rows = groupsOf(board).map((group) => [heading(board, group.index), group.members.map((i) => maturity(i, selected))]);
  return h("section.panel", { id: "board", "aria-label": "Calls by block" },
    h("header",
      productChoice(board),
      h("div.buttons",
        button("Call all", () => callProduct(board), { disabled: board.procedure !== null || board.phase === "halted", ...needs("operate") }),
        button("Halt all", () => haltProduct(board), { disabled: board.phase === "halted", ...needs("operate") }),
        button("Open all", () => openProduct(board), needs("operate")))),
    progress(board),
    rows.length > 0
      ? table(columns, rows, { "aria-label": "Maturities", ref: reveal(selected, ".selected", "nearest") })
      : empty(`${board.product} has no instruments yet`, "One joins with its first order, or type its symbol below."),
    notFound && h("p.not-found", { role: "alert" }, notFound),
    h("form.find", { onsubmit: find },
      h("input", {
        id: "find", name: "symbol", placeholder: "Go to a symbol", "aria-label": "Go to a symbol", autocomplete: "off", spellcheck: "false",
        oninput: forgetNotFound, onblur: forgetNotFound,
      }),
      board.omitted > 0 && note(`${board.omitted} more`),
      button("Follow the calls", toggleFollowing, { "aria-pressed": String(!state.route.symbol && !state.route.product) })));
}

export function toggleFollowing() {
  const { route, live } = state;
  look(route.symbol || route.product ? {} : { symbol: live.book?.instrument.symbol, product: live.board.product });
}

async function find(event) {
  event.preventDefault();
  const input = event.target.elements.symbol;
  const typed = input.value.trim().toUpperCase();
  try {
    if (state.live.products.some((p) => p.product === typed)) look({ product: typed });
    else if (typed) look({ symbol: (await call("GET", `/instruments/${encodeURIComponent(typed)}`)).symbol });
    input.value = "";
    input.blur();
  } catch (error) {
    notFound = error.message;
    redraw();
  }
}

function forgetNotFound() {
  notFound = "";
  redraw();
}

function productChoice(board) {
  const option = (p) => h("option", { value: p.product }, p.product);
  const [used, others] = [true, false].map((wanted) => state.live.products.filter((p) => p.instruments > 0 === wanted));
  return h("select", { "aria-label": "Product", value: board.product, onchange: (event) => look({ product: event.target.value }) },
    used.length > 0 && h("optgroup", { label: "In use" }, used.map(option)),
    others.length > 0 && h("optgroup", { label: "Others" }, others.map(option)));
}

function progress({ procedure, phase, blocks, instruments }) {
  if (!procedure) return h("div.progress", badge(phase), note(`${plural(instruments.length, "instrument")}, ${plural(blocks.length, "block")}`));
  const calling = procedure.stage === "calling";
  const pip = (_, i) => h("i", { class: i < procedure.block ? "past" : calling && i === procedure.block ? "present" : "" });
  return h("div.progress",
    calling ? badge("call", `block ${procedure.block + 1} of ${blocks.length}`) : badge("cancel_only", `first block in ${countdown(procedure.starts_at)}`),
    h("span.pips", blocks.map(pip)));
}

function heading({ procedure }, index) {
  const calling = procedure?.stage === "calling" && index === procedure.block;
  return h("tr.block", { class: calling && "calling" }, h("th", { colspan: columns.length, scope: "rowgroup" }, index < 0 ? "In no block" : `Block ${index + 1}`));
}

function maturity(instrument, selected) {
  const { symbol, phase, extensions } = instrument;
  const price = priceOf(instrument);
  const imbalance = price?.imbalance ?? 0;
  const finished = phase === "closed" && price;
  const standing = phase === "call" ? timeLeft(instrument) : finished ? price.kind : words(phase);
  return row(columns, [
    symbol,
    [standing, `phase-${phase}`],
    some(extensions),
    [price?.price ?? instrument.reference, price?.kind ?? "faint"],
    some(price?.quantity),
    [imbalance ? signed(imbalance) : "", leaning(imbalance)],
  ], { class: symbol === selected && "selected", "aria-current": symbol === selected && "true", "data-symbol": symbol, onclick: () => look({ symbol }) });
}
