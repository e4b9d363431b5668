// What the tab's token may do. The venue is the judge; this only spares a refusal.
import { forgetToken } from "./api.js";
import { confirm } from "./dialogs.js";
import { button } from "./parts.js";
import { state } from "./state.js";

const roles = ["view", "risk", "operate"];

/** A venue with no tokens names no caller, and lets anyone do anything. */
const caller = () => state.live.status?.caller;
const may = (role) => !caller() || roles.indexOf(caller().role) >= roles.indexOf(role);
const standing = () => `The token ${caller().name} has the role ${caller().role}.`;

function offerAnother(title, text) {
  confirm({ title, text, verb: "Use another token", action: forgetToken });
}

/** The props that disable a button whose action needs a higher role. */
export const needs = (role) => (may(role) ? {} : { disabled: true, title: `This needs the role ${role}` });

/** Reports whether the token has the role, and says so if it has not. */
export function permitted(role) {
  if (!may(role)) offerAnother(`This needs the role ${role}`, standing());
  return may(role);
}

/** Shows whose token the tab has, and lets it be changed. */
export const identity = () => caller() && button(caller().role, () => offerAnother("Change the token?", standing()), { id: "caller", title: standing() });
