// The frame around the views: the address, the top bar and the keyboard.
import { identity } from "./access.js";
import { dateAndTime } from "./clock.js";
import { dialogIsOpen, showKeys } from "./dialogs.js";
import { h, patch } from "./dom.js";
import { subscribe, unsubscribe } from "./feed.js";
import { count } from "./format.js";
import { badge, button } from "./parts.js";
import { addressOf, drawWith, look, redraw, state } from "./state.js";
import { certification } from "./views/certification.js";
import { decode } from "./views/decode.js";
import { limits } from "./views/limits.js";
import { blotter, refusals } from "./views/logs.js";
import { market } from "./views/market.js";
import { orders } from "./views/orders.js";
import { sessions } from "./views/sessions.js";

/** Each has a title, the query of its event stream, a render function, and perhaps keys. */
const views = { market, blotter, refusals, sessions, limits, certification, decode, orders };
const names = Object.keys(views);
const element = (id) => document.getElementById(id);
const linkTo = (view) => addressOf({ ...state.route, view });
const viewKeys = () => views[state.route.view].keys?.() ?? [];

function navigate() {
  const [name, query] = location.hash.slice(1).split("?");
  const asked = new URLSearchParams(query);
  const view = names.includes(name) ? name : "market";
  if (view !== state.route.view) element("view").replaceChildren();
  state.route = { view, product: asked.get("product") ?? "", symbol: asked.get("symbol") ?? "" };
  document.title = `${views[view].title} · fixcall`;
  listen();
  redraw();
}

// A hidden tab gives up its stream: a browser has only six connections for all its tabs.
function listen() {
  if (document.hidden) unsubscribe();
  else subscribe(views[state.route.view].query());
}

function topBar() {
  const { status } = state.live;
  const [date, time] = status ? dateAndTime() : [];
  const tab = (name, i) => h("a", { href: linkTo(name), "aria-current": name === state.route.view && "page" },
    h("kbd", i + 1), name === "market" && status?.upstream ? "Upstream" : views[name].title);
  return [
    h("span.brand", h("img", { src: "console/icon.svg", alt: "" }), h("span", "fixcall")),
    h("nav", { "aria-label": "Views" }, names.map(tab)),
    status && h("div.vitals",
      status.upstream && badge(status.upstream, `upstream ${status.upstream}`),
      h("span.widest", h("b", count(status.open_orders)), " open orders"),
      h("span.widest", h("b", `${status.logged_on}/${status.sessions}`), " sessions"),
      h("span", h("span.wide", date, " "), h("time", { id: "clock" }, time)),
      status.simulated && h("span.badge.call", { title: "Simulated participants trade here" }, "made-up prices"),
      status.frozen && h("span.badge.frozen", { title: "Market time moves only when the API advances it" }, "frozen")),
    identity(),
    state.connected ? badge("up", "live") : badge("down", "offline"),
  ];
}

function troubleBar() {
  const { view, product, symbol } = state.route;
  return state.trouble && [
    h("span", `Not live: ${state.trouble}. Trying again.`),
    view === "market" && (product || symbol) && button("Follow the calls", () => look({})),
  ];
}

function render() {
  patch(element("top"), topBar());
  patch(element("trouble"), troubleBar());
  patch(element("view"), state.live.status && views[state.route.view].render());
  patch(element("hints"), [...viewKeys(), { key: "?", does: "keys" }].map(({ key, does }) => h("span", h("kbd", key), does)));
  patch(element("done"), state.done);
  element("view").classList.toggle("stale", !state.connected);
}

function help() {
  showKeys([
    [`1 to ${names.length}`, "change the view"],
    ...viewKeys().map(({ key, does }) => [key, does]),
    ["Tab", "move among the buttons and the lists"],
    ["Esc", "leave a box, or cancel"],
  ]);
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || dialogIsOpen()) return;
  if (event.target.matches("input, textarea, select")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  // The arrows belong to a list that has the focus, unless it is the one they choose from.
  const scrolling = event.target.matches(".scroll") && !event.target.querySelector(".selected");
  const everywhere = [{ key: "?", run: help }, ...names.map((name, i) => ({ key: String(i + 1), run: () => location.assign(linkTo(name)) }))];
  const found = [...everywhere, ...viewKeys()].find(({ key, also }) => event.key === key || (event.key === also && !scrolling));
  if (!found) return;
  event.preventDefault();
  found.run();
}

drawWith(render);
addEventListener("hashchange", navigate);
addEventListener("keydown", onKey);
addEventListener("resize", redraw);
document.addEventListener("visibilitychange", listen);
navigate();
