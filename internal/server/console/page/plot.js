// Scales and axes for the charts. Prices become floats here, only to be drawn.
import { h } from "./dom.js";
import { redraw } from "./state.js";

const sizes = new Map();

const observer = new ResizeObserver((entries) => {
  for (const { target, contentRect } of entries) {
    if (target.isConnected) sizes.set(target.id, contentRect);
    else observer.unobserve(target);
  }
  redraw();
});

const observe = (element) => observer.observe(element);

/** A chart that fills its box. Draw is given the area within the margins, in pixels. */
export function plot(id, label, margins, draw, props = {}) {
  const { width = 0, height = 0 } = sizes.get(id) ?? {};
  const area = { left: margins.left, right: width - margins.right, top: margins.top, bottom: height - margins.bottom };
  const roomy = area.right > area.left && area.bottom > area.top;
  return h("div.plot", { id, ref: observe, ...props }, roomy && h("svg", { role: "img", "aria-label": label, width, height }, draw(area)));
}

/** Maps values to pixels. What is far outside is brought near, where it is still out of sight. */
export function scale(low, high, from, to) {
  const map = (value) => Math.round((from + Math.min(Math.max((value - low) / (high - low), -1), 2) * (to - from)) * 2) / 2;
  return Object.assign(map, { low, high, pixels: Math.abs(to - from), invert: (pixel) => low + ((pixel - from) / (to - from)) * (high - low) });
}

/** Round multiples of a unit, at least some pixels apart on a scale. */
export function ticks({ low, high, pixels }, apart, unit) {
  const least = Math.max((((high - low) / pixels) * apart) / unit, 1);
  const power = 10 ** Math.floor(Math.log10(least));
  const stride = unit * power * [1, 2, 5, 10].find((n) => n * power >= least);
  const first = Math.ceil(low / stride - 1e-9);
  return Array.from({ length: Math.floor(high / stride + 1e-9) - first + 1 }, (_, i) => (first + i) * stride || 0);
}

export const line = (kind, x1, y1, x2, y2) => h("line", { class: kind, x1, y1, x2, y2 });

export const text = (kind, x, y, content) => h("text", { class: kind, x, y }, content);

export const pathThrough = (points) => points.map(([x, y], i) => `${i ? "L" : "M"}${x} ${y}`).join("");

export const leftAxis = (area, y, values, format) =>
  h("g", values.map((v) => [line("grid", area.left, y(v), area.right, y(v)), text("end", area.left - 8, y(v) + 4, format(v))]));

export const bottomAxis = (area, x, values, format) =>
  h("g", line("axis", area.left, area.bottom, area.right, area.bottom),
    values.map((v) => [line("axis", x(v), area.bottom, x(v), area.bottom + 4), text("middle", x(v), area.bottom + 17, format(v))]));

/** Hides what falls outside the area. */
export function clipped({ left, right, top, bottom }, ...content) {
  const [width, height] = [right - left, bottom - top];
  return h("svg", { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` }, content);
}

export const legend = (...entries) => h("span.legend", entries.map(([kind, name]) => h("span", h("i", { class: kind }), name)));
