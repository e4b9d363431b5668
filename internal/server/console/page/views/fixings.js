// The curve of fixings across a product's maturities.
import { h } from "../dom.js";
import { decimalsOf } from "../format.js";
import { empty, panel } from "../parts.js";
import { leftAxis, legend, line, pathThrough, plot, scale, text, ticks } from "../plot.js";
import { look } from "../state.js";

/** An instrument's latest price from a call, and what kind of price that is. */
export function priceOf({ phase, theoretical, fixing, settlement }) {
  if (phase === "call") return theoretical && { kind: "theoretical", ...theoretical };
  if (fixing) return { kind: "fixed", ...fixing };
  return settlement?.price ? { kind: "settled", price: settlement.price } : null;
}

export function fixingsPanel(board, selected) {
  const futures = board.instruments.filter((i) => i.future);
  const points = futures.map((instrument, place) => ({ instrument, place, ...priceOf(instrument) })).filter((p) => p.price);
  const key = legend(["dot fixed", "Fixed"], ["dot theoretical", "In a call"], ["dot settled", "Settled"], ["dot reference", "Reference"]);
  const known = points.length > 0 || futures.some((i) => i.reference);
  const margins = { left: 30 + 7 * Math.max(...futures.map((i) => (i.reference ?? i.theoretical?.price ?? "").length), 3), right: 22, top: 14, bottom: 26 };
  return panel("fixings", "Fixings", key, known
    ? plot("fixings-plot", `Fixings of ${board.product} by maturity`, margins, (area) => draw(area, futures, points, selected))
    : empty("No fixings yet", `Each maturity of ${board.product} appears here as it is called.`));
}

// Maturities are evenly spaced: by date, the monthly ones would crowd into a corner.
function draw(area, futures, points, selected) {
  const priced = new Set(points.map((p) => p.instrument));
  const references = futures
    .map((instrument, place) => ({ instrument, place, kind: "reference", price: instrument.reference }))
    .filter((p) => p.price && !priced.has(p.instrument));
  const all = [...references, ...points];
  const prices = all.map((p) => Number(p.price));
  const { tick } = futures[0];
  const margin = Math.max((Math.max(...prices) - Math.min(...prices)) * 0.08, 2 * Number(tick));
  const x = scale(-0.5, futures.length - 0.5, area.left, area.right);
  const y = scale(Math.min(...prices) - margin, Math.max(...prices) + margin, area.bottom, area.top);
  const at = (p) => [x(p.place), y(Number(p.price))];
  const every = Math.ceil((futures.length * 40) / x.pixels);
  const chosen = futures.findIndex((i) => i.symbol === selected);
  return [
    leftAxis(area, y, ticks(y, 26, Number(tick)), (price) => price.toFixed(decimalsOf(tick))),
    line("axis", area.left, area.bottom, area.right, area.bottom),
    h("g", futures.map((i, place) => place % every === 0 && text("middle", x(place), area.bottom + 17, i.symbol.slice(-3)))),
    chosen >= 0 && line("chosen", x(chosen), area.top, x(chosen), area.bottom),
    h("path.term", { d: pathThrough(points.map(at)) }),
    h("g", all.map((p) => {
      const [cx, cy] = at(p);
      const { symbol } = p.instrument;
      return h("circle.dot", { class: p.kind, cx, cy, r: p.kind === "reference" ? 2 : 3.5, onclick: () => look({ symbol }) }, h("title", `${symbol} ${p.price}, ${p.kind}`));
    })),
  ];
}
