import { callInstrument, callProduct, haltInstrument, openInstrument, setReference } from "../controls.js";
import { h } from "../dom.js";
import { empty, panel, step } from "../parts.js";
import { look, state } from "../state.js";
import { boardPanel, groupsOf, toggleFollowing } from "./board.js";
import { bookPanel, summaryPanel, tradesPanel } from "./book.js";
import { curvesPanel } from "./curves.js";
import { fixingsPanel } from "./fixings.js";
import { upstreamView } from "./upstream.js";

const selected = () => state.route.symbol || state.live.book?.instrument.symbol;

function move(by) {
  const symbols = groupsOf(state.live.board).flatMap((g) => g.members.map((i) => i.symbol));
  if (symbols.length > 0) look({ symbol: step(symbols, selected(), by) });
}

/** Runs a control on the instrument, once the one that was asked for is the one on the screen. */
const onInstrument = (control) => () => {
  const instrument = state.live.book?.instrument;
  if (instrument && instrument.symbol === selected()) control(instrument);
};

const keys = [
  { key: "j", also: "ArrowDown", does: "next maturity", run: () => move(1) },
  { key: "k", also: "ArrowUp", does: "previous", run: () => move(-1) },
  { key: "/", does: "symbol", run: () => document.getElementById("find").focus() },
  { key: "f", does: "follow the calls", run: toggleFollowing },
  { key: "a", does: "call all", run: () => callProduct(state.live.board) },
  { key: "c", does: "call", run: onInstrument(callInstrument) },
  { key: "h", does: "halt", run: onInstrument(haltInstrument) },
  { key: "o", does: "open", run: onInstrument(openInstrument) },
  { key: "r", does: "reference", run: onInstrument(setReference) },
];

export const market = {
  title: "Market",
  // Until there is a board this may be a filter, which shows its upstream's session instead.
  query: () => ({ topics: `products,board,book${state.live.board ? "" : ",sessions"}`, product: state.route.product, symbol: state.route.symbol }),
  keys: () => (state.live.board ? keys : []),
  render() {
    const { status, board, book } = state.live;
    if (status.upstream) return upstreamView();
    if (!board) return false;
    return h("div.market",
      boardPanel(board, selected()),
      book
        ? [summaryPanel(book), curvesPanel(book), fixingsPanel(board, selected()), bookPanel(book), tradesPanel(book)]
        : panel("nothing", "Demand and supply", null, empty("No instrument to show", "Choose another product, or go to a symbol.")));
  },
};
