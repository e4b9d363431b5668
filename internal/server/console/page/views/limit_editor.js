// Edits one entry of the limits. Nothing is changed until the venue's own account of the change has been confirmed.
import { permitted } from "../access.js";
import { call } from "../api.js";
import { dateAndTime } from "../clock.js";
import { open } from "../dialogs.js";
import { h } from "../dom.js";
import { count, plural } from "../format.js";
import { redraw, state } from "../state.js";

const asIs = (text) => text;

function whole(text, key) {
  const n = /^(\d+|\d{1,3}([,_]\d{3})+)$/.test(text) ? Number(text.replace(/[,_]/g, "")) : NaN;
  if (!Number.isSafeInteger(n)) throw new Error(`${key} is "${text}"; it must be a whole number of up to 15 digits`);
  return n;
}

const noAccounts = "[]";
const list = (text) => (text === noAccounts ? [] : text.split(",").map((account) => account.trim()));

/** An entry's keys, each with how its text is read and a hint. One with neither is a flag. */
const sections = {
  Scope: [["firm", asIs, "each"], ["account", asIs, "all together, or *"], ["product", asIs, "each"], ["symbol", asIs, "all together, or *"]],
  "Each order": [["max_order_qty", whole], ["max_buy_qty", whole], ["max_sell_qty", whole], ["max_order_value", whole]],
  Price: [["collar", asIs], ["collar_percent", asIs], ["collar_floor_ticks", whole], ["collar_aggressive_only"], ["collar_market_as_limit"]],
  Position: [["max_position", whole], ["max_long", whole], ["max_short", whole], ["max_open_orders", whole]],
  Pace: [["max_messages_per_second", whole], ["repeat_window", asIs, "such as 2s"], ["max_repeats", whole]],
  "Access and alerts": [["accounts", list, "any; or 1001, 2002"], ["restricted"], ["warn_percent", whole], ["report_only"]],
};
const fields = Object.values(sections).flat();

const typed = (value) => (Array.isArray(value) ? value.join(", ") || noAccounts : String(value ?? ""));

/** A limit's value for the eye. */
export const shown = (value) => (typeof value === "number" ? count(value) : typed(value));

function field(entry, [name, read, hint]) {
  if (!read) return h("label.flag", h("input", { type: "checkbox", name, checked: entry[name] === true }), name);
  // The text is set once, so that it outlasts a refusal.
  return h("label", name, h("input", { name, autocomplete: "off", placeholder: hint, ref: (input) => (input.value = typed(entry[name])) }));
}

/** What was not touched keeps its value exactly, as an account with a comma in it must. */
function entryOf(form, old) {
  return Object.fromEntries(fields.flatMap(([name, read]) => {
    const text = form.get(name)?.trim();
    if (!text) return [];
    return [[name, !read ? true : text === typed(old[name]).trim() ? old[name] : read(text, name)]];
  }));
}

function scopeOf({ firm, account, product, symbol }) {
  const each = (value, kind, lead = "") => value && (value === "*" ? `each ${kind}` : lead + value);
  return [firm ? `firm ${firm}` : "every firm", each(account, "account", "account "), product, each(symbol, "symbol")].filter(Boolean).join(", ");
}

function describe({ was, now }) {
  const differing = fields.slice(sections.Scope.length).filter(([name]) => JSON.stringify(was?.[name]) !== JSON.stringify(now?.[name]));
  const value = (entry, name, kind) => (entry?.[name] === undefined ? h("span.faint", "not set") : h("span", { class: kind }, shown(entry[name])));
  return h("section.change",
    h("h3", `${was && now ? "Changed" : now ? "Added" : "Removed"}: ${scopeOf(now ?? was)}`),
    h("dl", differing.map(([name]) => [h("dt", name), h("dd", value(was, name, "dim"), " → ", value(now, name, "good"))])));
}

/** Shows what would come of putting one entry in place of another. Either may be absent. */
async function review(old, fresh) {
  const { risk } = await call("GET", "/limits");
  if (risk.some((entry) => Object.values(entry).some((value) => typeof value === "number" && !Number.isSafeInteger(value)))) {
    throw new Error("A limit has more digits than a browser keeps; use fixcall ctl set-limits.");
  }
  const at = old ? risk.findIndex((entry) => JSON.stringify(entry) === JSON.stringify(old)) : risk.length;
  if (at < 0) throw new Error("Somebody has changed this entry meanwhile; open it again.");
  risk.splice(at, 1, ...(fresh ? [fresh] : []));
  const { version, changes, warnings } = await call("POST", "/limits/preview", { risk });
  if (changes.length === 0) throw new Error("That changes nothing.");
  open({
    title: "Change the limits?",
    body: h("div.changes", changes.map(describe), warnings.map((warning) => h("p.warn", warning))),
    verb: "Change the limits",
    danger: true,
    async submit() {
      await call("PUT", `/limits?${new URLSearchParams({ version })}`, { risk });
      state.done = `${dateAndTime()[1]}  Changed ${plural(changes.length, "entry", "entries")} of the limits`;
      redraw();
    },
  });
}

function edit(title, entry, old) {
  if (!permitted("risk")) return;
  open({
    title,
    body: [
      h("div.entry", Object.entries(sections).map(([name, keys]) => h("fieldset", h("legend", name), keys.map((key) => field(entry, key))))),
      old && h("label.flag", h("input", { type: "checkbox", name: "remove" }), "Remove the whole entry"),
    ],
    verb: "Review",
    submit: (form) => review(old, form.has("remove") ? undefined : entryOf(form, entry)),
  });
}

export const editEntry = (entry) => edit(`Limits of ${scopeOf(entry)}`, entry, entry);

export const addEntry = (firm) => edit("New limits", { firm });
