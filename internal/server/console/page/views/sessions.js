import { h } from "../dom.js";
import { count, words } from "../format.js";
import { badge, note, panel, row, table } from "../parts.js";
import { state } from "../state.js";

const columns = [
  ["CompID", "w24"], ["State", "w16"], ["Role", "w16 prose"], ["Firm", "w10"], ["Dialect", "w13"],
  ["Next in", "w13 number"], ["Next out", "w13 number"], ["Waiting", "w13 number"], [""],
];

const presence = (loggedOn) => (loggedOn ? badge("up", "logged on") : badge("closed", "away"));

export const sessions = {
  title: "Sessions",
  query: () => ({ topics: "sessions" }),
  render() {
    const { status, sessions: all } = state.live;
    const rows = all?.map((s) => row(columns, [
      s.comp_id, presence(s.logged_on), words(s.role), s.firm, s.dialect, count(s.next_in), count(s.next_out), [count(s.waiting), s.waiting ? "warn" : "faint"], "",
    ]));
    const extras = note(`${status.logged_on} of ${status.sessions} logged on. Reports wait for a session that is away or slow.`);
    return h("div.single", panel("sessions", "FIX sessions", extras, rows && table(columns, rows, { "aria-label": "Sessions" })));
  },
};
