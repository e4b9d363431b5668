// The paste box. The venue decodes and validates; nothing is entered.
import { call } from "../api.js";
import { h } from "../dom.js";
import { words } from "../format.js";
import { badge, button, empty, note, panel, row, table } from "../parts.js";
import { redraw } from "../state.js";

const settleMillis = 150;

let pasted = { text: "", dialect: "auto" };
let outcome = {};
let timer;

const request = ({ text, dialect }) => (dialect === "auto" ? { text } : { text, dialect });

function change(part) {
  const asked = (pasted = { ...pasted, ...part });
  clearTimeout(timer);
  redraw();
  timer = setTimeout(async () => {
    const answer = asked.text.trim() ? await call("POST", "/decode", request(asked)).then((messages) => ({ messages }), (error) => ({ error })) : {};
    if (asked === pasted) outcome = answer;
    redraw();
  }, settleMillis);
}

/** An order that is off its tick, for a maturity that is always listed. */
function example() {
  const sent = new Date().toISOString().replaceAll("-", "").replace("T", "-").slice(0, -1);
  const symbol = `FRCF${(new Date().getFullYear() + 3) % 100}`;
  const body = `35=D|49=BROKER1|56=FIXCALL|34=2|52=${sent}|11=A-1|55=${symbol}|54=1|60=${sent}|38=50|40=2|44=4.805|`;
  const message = `8=FIX.4.4|9=${body.length}|${body}`;
  const sum = [...message].reduce((total, c) => total + (c === "|" ? 1 : c.charCodeAt(0)), 0);
  return `${message}10=${String(sum % 256).padStart(3, "0")}|`;
}

const columns = [["Tag", "w7 number dim"], ["Field", "w24"], ["Value", "wrap"], ["Meaning", "prose dim"]];

function decoded({ dialect, fields, framing, dictionary, rules }) {
  const finding = (name, { verdict, code, text }) => h("li", badge(verdict), h("b", name), h("span", code && h("code.bad", `${code}: `), text));
  const rows = fields.map((f) => row(columns, [
    String(f.tag), f.name || ["not in the dictionary", "faint prose"], f.value, f.tag === 35 ? f.meaning : words(f.meaning).toLowerCase(),
  ], { class: f.tag === dictionary.tag && "blamed" }));
  return h("article",
    h("ul.findings", finding("Framing", framing), finding("Dictionary", { ...dictionary, text: `${dictionary.text} (${dialect})` }), finding("Rules", rules)),
    table(columns, rows, { tabindex: null }));
}

function result() {
  if (outcome.error) return empty("That cannot be decoded", outcome.error.message);
  if (!outcome.messages) return empty("Nothing to decode yet", "A message is held to the dictionary, and an order also to its instrument's rules and present phase.");
  return h("div.scroll", { tabindex: 0, "aria-label": "Decoded messages" }, outcome.messages.map(decoded));
}

const dialects = ["auto", "fix44", "entrypoint"];

export const decode = {
  title: "Decode",
  query: () => ({}),
  keys: () => [
    { key: "/", does: "paste box", run: () => document.getElementById("pasted").focus() },
    { key: "d", does: "next dialect", run: () => change({ dialect: dialects[(dialects.indexOf(pasted.dialect) + 1) % dialects.length] }) },
  ],
  render: () =>
    h("div.decode",
      panel("paste", "Message",
        h("div.buttons",
          dialects.map((dialect) => button(dialect, () => change({ dialect }), { "aria-pressed": String(dialect === pasted.dialect) })),
          button("Example", () => change({ text: example() }))),
        h("textarea", {
          id: "pasted", "aria-label": "FIX message", spellcheck: "false", value: pasted.text, oninput: (event) => change({ text: event.target.value }),
          placeholder: "Paste FIX messages or lines of a log, with SOH, | or ^A between the fields.",
        })),
      panel("decoded", "Decoded", note("No order is entered, and risk limits are not consulted."), result())),
};
