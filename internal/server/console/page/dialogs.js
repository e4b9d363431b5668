// The page's one modal dialog.
import { h, patch } from "./dom.js";

const dialog = document.getElementById("dialog");

export const dialogIsOpen = () => dialog.open;

/** Shows a form, which closes once submit has succeeded, and otherwise shows why it did not. */
export function open({ title, body, verb, danger = false, dismissible = true, submit }) {
  let busy = false;
  const onsubmit = async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    try {
      await submit(new FormData(event.target));
      if (event.target.isConnected) dialog.close();
    } catch (error) {
      draw(error.message);
    }
    busy = false;
  };
  const draw = (failure) =>
    patch(dialog, h("form", { onsubmit },
      h("h2", { id: "dialog-title" }, title),
      body,
      h("p.failure", { role: "alert" }, failure),
      h("div.buttons",
        dismissible && h("button", { type: "button", onclick: () => dialog.close() }, verb ? "Cancel" : "Close"),
        verb && h("button", { type: "submit", class: danger ? "danger" : "primary" }, verb))));
  dialog.onclose = null;
  dialog.replaceChildren();
  draw("");
  if (!dialog.open) dialog.showModal();
  // Cancel comes first, so that a stray Enter does nothing.
  dialog.querySelector("input, button").focus();
  if (!dismissible) dialog.onclose = () => dialog.open || dialog.showModal();
}

/** Asks before an operator's action. With a field, the action is given what was typed. */
export function confirm({ title, text, verb, danger, field, action }) {
  const input = field && h("label", field.label, h("input", { name: "value", required: true, autocomplete: "off", placeholder: field.example }));
  open({ title, verb, danger, body: [h("p", text), input], submit: (form) => action(form.get("value")?.trim()) });
}

export function askForToken(refused) {
  return new Promise((resolve) =>
    open({
      title: "This venue needs its token",
      body: [
        h("p", refused ? "The venue refused that token. " : "", "Enter your own, or the value of ", h("code", "http.token"), ". It is kept until this tab is closed."),
        h("label", "Token", h("input", { name: "token", type: "password", required: true, autocomplete: "off" })),
      ],
      verb: "Connect",
      dismissible: false,
      submit(form) {
        const token = form.get("token").trim();
        if (!/^[ -~]+$/.test(token)) throw new Error("A browser can send only a token of printable ASCII.");
        dialog.onclose = null;
        resolve(token);
      },
    }));
}

/** Lists keys, each given as its name and what it does. */
export function showKeys(keys) {
  open({ title: "Keys", body: h("dl.keys", keys.map(([key, does]) => [h("dt", h("kbd", key)), h("dd", does)])) });
}
