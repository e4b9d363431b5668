// One instrument: its figures and controls, its book and its trades.
import { needs } from "../access.js";
import { callInstrument, haltInstrument, openInstrument, setReference } from "../controls.js";
import { h } from "../dom.js";
import { count, leaning, signed, some, timeOf, words } from "../format.js";
import { badge, button, empty, figure, note, panel, reveal, row, table } from "../parts.js";
import { timeLeft } from "./board.js";

export function summaryPanel({ instrument }) {
  const { symbol, phase, theoretical, fixing, extensions, reference, settlement, tick, lot } = instrument;
  const calling = phase === "call";
  const shown = calling ? theoretical : fixing;
  return h("section.panel", { id: "summary", "aria-label": symbol },
    h("header",
      h("h1", symbol),
      badge(phase),
      note(`tick ${tick} · lot ${lot}`),
      h("div.buttons",
        button("Call", () => callInstrument(instrument), { disabled: calling, ...needs("operate") }),
        button("Halt", () => haltInstrument(instrument), { disabled: phase === "halted", ...needs("operate") }),
        button("Open", () => openInstrument(instrument), { disabled: phase === "continuous", ...needs("operate") }),
        button("Reference", () => setReference(instrument), needs("operate")))),
    h("dl.figures",
      figure(calling ? "Theoretical price" : "Last fixing", shown?.price, calling ? "lead theoretical" : "lead"),
      figure("Quantity", shown && count(shown.quantity)),
      figure("Imbalance", shown && signed(shown.imbalance), leaning(shown?.imbalance)),
      figure("Reference", reference),
      figure("Extensions", extensions),
      calling
        ? figure("Ends in", timeLeft(instrument), "lead countdown")
        : figure(settlement ? `Settlement, ${settlement.busted ? "trade busted" : words(settlement.step)}` : "Settlement", settlement?.price)));
}

const bookColumns = [["Demand", "number total"], ["Buy", "number buy"], ["Price", "centre"], ["Sell", "number sell"], ["Supply", "number total"]];

export function bookPanel({ instrument, levels, buys, sells, more_above, more_below }) {
  if (buys.total + sells.total === 0) return panel("book", "Book", null, empty("No orders"));
  const largest = Math.max(...levels.flatMap((l) => [l.buy, l.sell]), 1);
  const centre = instrument.theoretical?.price ?? (levels.find((l) => l.buy) ?? levels.at(-1))?.price;
  const beyond = (text) => h("tr.beyond", h("td", { colspan: bookColumns.length }, text));
  const rows = [
    more_above && beyond("more above"),
    levels.map((l) => row(bookColumns, [some(l.demand), [some(l.buy), "bar"], l.price, [some(l.sell), "bar"], some(l.supply)], {
      class: l.price === centre && (instrument.theoretical ? "middle marked" : "middle"),
      "--buy": (l.buy / largest).toFixed(3),
      "--sell": (l.sell / largest).toFixed(3),
    })),
    more_below && beyond("more below"),
  ];
  const totals = note(h("span.buy", count(buys.total)), " / ", h("span.sell", count(sells.total)));
  return panel("book", "Book", totals,
    table(bookColumns, rows, { "aria-label": "Levels", ref: reveal(`${instrument.symbol} ${centre} ${levels.length}`, ".middle", "center") }),
    buys.market + sells.market > 0 && h("div.at-market", "At market ", h("span.buy", count(buys.market)), " / ", h("span.sell", count(sells.market))));
}

const tradeColumns = [["Time", "dim"], ["Price", "number"], ["Qty", "number"], ["By", "number"]];

export function tradesPanel({ trades, volume }) {
  const rows = trades.map(({ at, price, quantity, aggressor }) =>
    row(tradeColumns, [timeOf(at), price, count(quantity), aggressor === "none" ? ["fixing", "dim"] : [aggressor, aggressor]]));
  return panel("trades", "Trades", volume > 0 && note(`${count(volume)} today`), rows.length ? table(tradeColumns, rows, { "aria-label": "Trades" }) : empty("No trades today"));
}
