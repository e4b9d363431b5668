// What a filter shows in place of the market: its upstream's session, and the alerts about it.
import { call } from "../api.js";
import { h } from "../dom.js";
import { count, timeOf } from "../format.js";
import { badge, empty, figure, note, panel, row, table } from "../parts.js";
import { redraw, state } from "../state.js";

function sessionPanel() {
  const { status, sessions } = state.live;
  const upstream = sessions?.find((s) => s.role === "upstream");
  return panel("upstream", "Upstream", badge(status.upstream),
    upstream && h("dl.figures",
      figure("Session", upstream.comp_id),
      figure("Dialect", upstream.dialect),
      figure("Next in", count(upstream.next_in)),
      figure("Next out", count(upstream.next_out)),
      figure("Waiting", count(upstream.waiting)),
      figure("Open orders", count(status.open_orders))),
    status.upstream === "up"
      ? empty("This is a pre-trade filter", "The books and the calls are at its upstream. What passes is in the blotter, and what does not is in the refusals.")
      : empty("The upstream is down", "The filter refuses new orders with ", h("code", "UPSTREAM_DOWN"), " until it has logged on again."));
}

const restMillis = 1900;
const drawn = 200;
let [alerts, trouble, due] = [null, "", 0];

async function readAlerts() {
  due = Infinity;
  const answer = await call("GET", "/upstream/alerts").catch((error) => error);
  [alerts, trouble] = answer instanceof Error ? [null, answer.message] : [answer.alerts, ""];
  due = performance.now() + restMillis;
  redraw();
}

const columns = [["When", "w24 dim"], ["Alert", "w19 bad"], ["Session", "w10"], ["Symbol", "w10"], ["OrderID", "w13"], ["What", "wrap prose"]];

function alertsPanel() {
  if (performance.now() >= due) readAlerts();
  const rows = alerts?.slice(0, drawn).map((a) => row(columns, [`${a.at.slice(0, 10)} ${timeOf(a.at)}`, a.code, a.session, a.symbol, a.order_id, h("span", a.text)]));
  const none = trouble ? empty("The alerts cannot be read", trouble) : alerts && empty("No alerts", "A report that does not add up raises one, as does a request that the upstream leaves unanswered.");
  return panel("upstream-alerts", "Alerts", alerts?.length > drawn && note(`the newest ${drawn} of ${count(alerts.length)}`),
    rows?.length > 0 ? table(columns, rows, { "aria-label": "Alerts" }) : none);
}

export const upstreamView = () => h("div.upstream", sessionPanel(), alertsPanel());
