// What an operator can do. Each control names its target when it asks, so a screen that moves on meanwhile cannot change it.
import { permitted } from "./access.js";
import { call } from "./api.js";
import { dateAndTime } from "./clock.js";
import { confirm } from "./dialogs.js";
import { count, plural } from "./format.js";
import { redraw, state } from "./state.js";

const segment = encodeURIComponent;

function control({ role = "operate", ...question }, done, request) {
  if (!permitted(role)) return;
  confirm({
    ...question,
    async action(value) {
      await request(value);
      state.done = `${dateAndTime()[1]}  ${done}${value ? ` ${value}` : ""}`;
      redraw();
    },
  });
}

const phaseChange = (path, phase) => () => call("POST", `${path}/phase`, { phase });
const instrumentPath = (symbol) => `/instruments/${segment(symbol)}`;
const productPath = (product) => `/products/${segment(product)}`;

export function callProduct({ product, blocks }) {
  const text = `This runs its whole procedure, in ${plural(Math.max(blocks.length, 1), "block")}. Continuous trading stops, and its rules may cancel resting orders.`;
  control({ title: `Start the ${product} call?`, text, verb: "Start the call" }, `Started the ${product} call`, phaseChange(productPath(product), "call"));
}

export function haltProduct({ product }) {
  const text = "Every maturity stops trading, and a call procedure that is running ends. Orders stay in the books.";
  control({ title: `Halt all of ${product}?`, text, verb: "Halt", danger: true }, `Halted ${product}`, phaseChange(productPath(product), "halted"));
}

export function openProduct({ product }) {
  const text = "Every maturity trades continuously. A call that is running or halted is fixed at once, and its trades stand.";
  control({ title: `Open all of ${product}?`, text, verb: "Open", danger: true }, `Opened ${product}`, phaseChange(productPath(product), "continuous"));
}

export function callInstrument({ symbol }) {
  const text = "A timed call starts for this maturity alone. Its product's rules may cancel resting orders; a halted call starts again with its book.";
  control({ title: `Start a call in ${symbol}?`, text, verb: "Start the call" }, `Started a call in ${symbol}`, phaseChange(instrumentPath(symbol), "call"));
}

export function haltInstrument({ symbol }) {
  const text = "Only cancels are taken until it is called or opened. A call that is running is suspended, not fixed.";
  control({ title: `Halt ${symbol}?`, text, verb: "Halt", danger: true }, `Halted ${symbol}`, phaseChange(instrumentPath(symbol), "halted"));
}

export function openInstrument({ symbol }) {
  const text = "It trades continuously. A call that is running or halted is fixed at once, and its trades stand.";
  control({ title: `Open ${symbol}?`, text, verb: "Open", danger: true }, `Opened ${symbol}`, phaseChange(instrumentPath(symbol), "continuous"));
}

export function setReference({ symbol, reference }) {
  const text = `Ties are broken toward it, until the next trade. ${reference ? `It is now ${reference}.` : "There is none now."}`;
  control(
    { title: `Set the reference of ${symbol}?`, text, verb: "Set the reference", field: { label: "Price", example: reference } },
    `Set the reference of ${symbol} to`,
    (price) => call("PUT", `${instrumentPath(symbol)}/reference`, { price }),
  );
}

/** Kills a firm, or lifts its block if it has one. */
export function toggleKill({ firm, blocked, open_orders }) {
  const path = `/firms/${segment(firm)}/kill`;
  if (blocked) {
    const text = "It can enter orders again. Those that were cancelled do not come back.";
    control({ title: `Lift the block on firm ${firm}?`, text, verb: "Lift the block", role: "risk" }, `Lifted the block on firm ${firm}`, () => call("DELETE", path));
  } else {
    const text = `Every order it has is cancelled, in a call or not, and new ones are refused until the block is lifted. It has ${plural(open_orders, "open order")}.`;
    control({ title: `Kill firm ${firm}?`, text, verb: "Kill the firm", danger: true, role: "risk" }, `Killed firm ${firm}`, () => call("POST", path));
  }
}

export function cancelOrder({ id, session, side, leaves, symbol, price }) {
  const text = `It is ${session}'s, to ${side} ${count(leaves)} ${symbol}${price ? ` at ${price}` : ""}. It is cancelled in any phase, and its owner is told.`;
  control({ title: `Cancel order ${id}?`, text, verb: "Cancel the order", danger: true }, `Cancelled order ${id}`, () => call("DELETE", `/orders/${segment(id)}`));
}

export function bustTrade({ id, quantity, symbol, price, buy, sell }) {
  const text = `Firm ${buy.firm} bought ${count(quantity)} ${symbol} at ${price} from firm ${sell.firm}. Both are told, and neither order gets the quantity back. This cannot be undone.`;
  control({ title: `Bust trade ${id}?`, text, verb: "Bust the trade", danger: true }, `Busted trade ${id}`, () => call("POST", `/trades/${segment(id)}/bust`));
}
