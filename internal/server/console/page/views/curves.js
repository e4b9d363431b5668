// The demand and supply curves. Each level carries the totals of the whole book, so
// the curves are exact wherever they are drawn, and they stop where the levels sent do.
import { h } from "../dom.js";
import { count, decimalsOf, leaning, signed } from "../format.js";
import { empty, note, panel } from "../parts.js";
import { bottomAxis, clipped, leftAxis, legend, line, pathThrough, plot, scale, text, ticks } from "../plot.js";
import { redraw } from "../state.js";

/** Where the pointer is across the chart, in pixels. */
let pointer = null;

function point(at) {
  pointer = at;
  redraw();
}

export function curvesPanel(book) {
  const { instrument, levels } = book;
  const extras = [
    (book.more_above || book.more_below) && note(`nearest ${levels.length} prices`),
    legend(["buy", "Demand"], ["sell", "Supply"], ["tradable", "Would trade"], ["pointer", "Reference"]),
  ];
  const { theoretical } = instrument;
  const label = `Demand and supply of ${instrument.symbol}${theoretical ? `, meeting at ${theoretical.price} for ${theoretical.quantity}` : ""}`;
  const handlers = { onpointermove: (event) => point(event.clientX - event.currentTarget.getBoundingClientRect().left), onpointerleave: () => point(null) };
  const widest = count(Math.max(book.buys.total, book.sells.total)).length;
  const margins = { left: 24 + 7 * Math.max(widest, 3), right: 22, top: 36, bottom: 28 };
  return panel("curves", "Demand and supply", extras, levels.length ? plot("curves-plot", label, margins, (area) => draw(area, book), handlers) : noCurves(book));
}

function noCurves({ instrument: { symbol, phase, fixing }, buys, sells }) {
  if (buys.total + sells.total > 0) return empty("Only market orders so far", "The curves need a limit price or a reference.");
  if (phase === "call") return empty("The call is open", `The curves appear with the first order in ${symbol}.`);
  if (fixing) return empty(`${symbol} fixed at ${fixing.price}`, `${count(fixing.quantity)} contracts traded, and no order is left in the book.`);
  return empty(`No orders in ${symbol}`, "The curves appear with the first order, and the theoretical price once they cross in a call.");
}

/** The prices to show. A few far from the rest are left off the edge, or they would flatten the picture. */
function priceRange(book, levels) {
  const tick = Number(book.instrument.tick);
  const centre = Number(book.instrument.theoretical?.price ?? levels[levels.length >> 1].price);
  const distances = levels.map((l) => Math.abs(l.at - centre)).sort((a, b) => a - b);
  const reach = Math.max(4 * distances[Math.floor((distances.length - 1) * 0.75)], 20 * tick);
  const [lowest, highest] = [levels[0].at, levels.at(-1).at];
  const [low, high] = [Math.max(lowest, centre - reach), Math.min(highest, centre + reach)];
  const margin = Math.max((high - low) * 0.05, tick);
  return [book.more_below ? Math.max(low - margin, lowest) : low - margin, book.more_above ? Math.min(high + margin, highest) : high + margin];
}

/** The quantities to show. It starts from zero unless that would leave most of the chart empty. */
function quantityRange(levels) {
  const totals = levels.flatMap((l) => [l.demand, l.supply, l.demand - l.buy, l.supply - l.sell]);
  const [least, most] = [Math.min(...totals), Math.max(...totals)];
  const margin = Math.max((most - least) * 0.08, 1);
  return [least > most / 2 ? Math.max(least - margin, 0) : 0, most + margin];
}

function draw(area, book) {
  const { tick, theoretical, reference, tunnels } = book.instrument;
  const levels = book.levels.map((l) => ({ ...l, at: Number(l.price) })).reverse();
  const x = scale(...priceRange(book, levels), area.left, area.right);
  const y = scale(...quantityRange(levels), area.bottom, area.top);

  // Demand drops just above a buy's price, and supply rises at a sell's.
  const [from, to] = [Math.min(x(levels[0].at), area.left), Math.max(x(levels.at(-1).at), area.right)];
  const stairs = (before, after) => pathThrough([
    [from, y(before(levels[0]))],
    ...levels.flatMap((l) => [[x(l.at), y(before(l))], [x(l.at), y(after(l))]]),
    [to, y(after(levels.at(-1)))],
  ]);
  const demand = stairs((l) => l.demand, (l) => l.demand - l.buy);
  const supply = stairs((l) => l.supply - l.sell, (l) => l.supply);
  const tradable = stairs((l) => Math.min(l.demand, l.supply - l.sell), (l) => Math.min(l.demand - l.buy, l.supply));
  const under = (kind, d) => h("path.area", { class: kind, d: `${d}V${area.bottom}H${from}Z` });

  const referenceAt = reference === null ? -1 : x(Number(reference));
  return [
    leftAxis(area, y, ticks(y, 34, 1), count),
    bottomAxis(area, x, ticks(x, 52, Number(tick)), (price) => price.toFixed(decimalsOf(tick))),
    clipped(area, under("buy", demand), under("sell", supply), under("tradable", tradable), h("path.curve.buy", { d: demand }), h("path.curve.sell", { d: supply })),
    referenceAt >= area.left && referenceAt <= area.right &&
      h("path.pointer", { d: `M${referenceAt} ${area.bottom - 8}l5 8h-10z` }),
    h("g", Object.entries(tunnels ?? {}).map(([name, band], place) => tunnel(area, x, name, band, place))),
    theoretical && mark(area, x, y, theoretical),
    pointer !== null && readout(area, x, levels),
  ];
}

/** A tunnel's two edges. One that is beyond the chart is named at the chart's edge, with an arrow. */
function tunnel(area, x, name, { low, high }, place) {
  const down = area.bottom - 14 - 14 * place;
  const edge = (price) => {
    const across = x(Number(price));
    if (across < area.left) return price === high || x(Number(high)) >= area.left ? text("", area.left + 4, down, `← ${name} ${price}`) : false;
    if (across > area.right) return price === low || x(Number(low)) <= area.right ? text("end", area.right - 4, down, `${name} ${price} →`) : false;
    const [anchor, at] = across > (area.left + area.right) / 2 ? ["end", across - 4] : ["", across + 4];
    return [line("", across, area.top, across, area.bottom), text(anchor, at, down, `${name} ${price}`)];
  };
  return h("g.tunnel", { class: name }, edge(low), edge(high));
}

function mark(area, x, y, { price, quantity, imbalance }) {
  const [across, down] = [x(Number(price)), y(quantity)];
  const caption = `${price} × ${count(quantity)}`;
  const width = 20 + 8 * caption.length;
  const middle = Math.min(Math.max(across, area.left + width / 2), area.right - width / 2);
  const surplus = y(quantity + Math.abs(imbalance));
  return h("g.theoretical",
    line("guide", across, area.top - 8, across, area.bottom),
    line("guide", area.left, down, across, down),
    imbalance !== 0 && line(`surplus ${leaning(imbalance)}`, across, down, across, surplus),
    down - surplus > 10 && text(`${leaning(imbalance)} middle`, across, surplus - 6, signed(imbalance)),
    h("circle", { cx: across, cy: down, r: 5.5 }),
    h("rect", { x: middle - width / 2, y: area.top - 28, width, height: 22, rx: 3 }),
    text("caption middle", middle, area.top - 12.5, caption));
}

/** The figures at the level nearest the pointer. */
function readout(area, x, levels) {
  const wanted = x.invert(pointer);
  const level = levels.reduce((best, l) => (Math.abs(l.at - wanted) < Math.abs(best.at - wanted) ? l : best));
  const across = x(level.at);
  if (across < area.left || across > area.right) return false;
  const [anchor, at] = across > (area.left + area.right) / 2 ? ["end", across - 8] : ["", across + 8];
  const lines = [["", `at ${level.price}`], ["buy", `demand ${count(level.demand)}`], ["sell", `supply ${count(level.supply)}`]];
  return h("g.readout", line("axis", across, area.top, across, area.bottom), lines.map(([kind, says], i) => text(`${kind} ${anchor}`, at, area.top + 14 + 15 * i, says)));
}
