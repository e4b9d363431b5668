// What the views are built from.
import { h } from "./dom.js";
import { words } from "./format.js";

/** A titled box. Its id names its place in the view's grid. */
export const panel = (id, title, extras, ...body) => h("section.panel", { id, "aria-label": title }, h("header", h("h2", title), extras), body);

export const empty = (title, ...advice) => h("div.empty", h("strong", title), advice.length > 0 && h("p", advice));

export const badge = (kind, text = words(kind)) => h("span.badge", { class: kind }, text);

export const note = (...text) => h("span.note", text);

export const button = (text, onclick, props = {}) => h("button", { type: "button", onclick, ...props }, text);

/** A scrolling table. A column is its heading and its classes, which its cells get too. */
export function table(columns, rows, props = {}) {
  return h("div.scroll", { tabindex: 0, ...props },
    h("table", h("thead", h("tr", columns.map(([heading, kind]) => h("th", { class: kind, scope: "col" }, heading)))), h("tbody", rows)));
}

/** A row of a table. A cell is its content, or an array of that and its further classes. */
export function row(columns, cells, props = {}) {
  return h("tr", props, cells.map((cell, i) => {
    const [content, more = ""] = Array.isArray(cell) ? cell : [cell];
    const long = typeof content === "string" && content.length > 12;
    return h("td", { class: `${columns[i][1] ?? ""} ${more}`.trim(), title: long && content }, content);
  }));
}

export const figure = (label, value, kind) => h("div.figure", h("dt", label), h("dd", { class: kind }, value ?? "–"));

/** A bar that is filled by a share from 0 to 1. */
export const meter = (share, kind) => h("span.meter", { class: kind, "--share": Math.min(share, 1).toFixed(3) });

const revealed = new WeakMap();

/** Makes a ref that scrolls a list to a row when the subject or the window changes, and otherwise leaves scrolling to the user. */
export const reveal = (subject, selector, block) => (list) => {
  const occasion = `${subject} ${innerWidth} ${innerHeight}`;
  if (revealed.get(list) === occasion) return;
  revealed.set(list, occasion);
  queueMicrotask(() => list.querySelector(selector)?.scrollIntoView({ block }));
};

/** The item some places on from the present one, stopping at either end. */
export const step = (items, present, by) => items[Math.min(Math.max(items.indexOf(present) + by, 0), items.length - 1)];
