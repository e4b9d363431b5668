// Views describe elements, and patch makes the page match. Elements are reused,
// so focus, scrolling and typed text outlive an update. A string is only ever a text node.

const svgNamespace = "http://www.w3.org/2000/svg";

/** Describes an element. The selector is a tag with any classes, as in "td.number". */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const given = rest[0]?.constructor === Object ? rest.shift() : {};
  const props = { ...given, class: [...classes, given.class].filter(Boolean).join(" ") || null };
  return new Described(tag, props, rest.flat(Infinity));
}

class Described {
  constructor(tag, props, children) {
    Object.assign(this, { tag, props, children });
  }
}

const applied = new WeakMap();

/** Makes an element's children as described. A false or absent child keeps its place, empty. */
export function patch(parent, children) {
  let node = parent.firstChild;
  for (const child of [children].flat(Infinity)) {
    const next = node?.nextSibling ?? null;
    if (child instanceof Described) patchElement(parent, node, child);
    else patchText(parent, node, child === false ? "" : String(child ?? ""));
    node = next;
  }
  while (node?.nextSibling) node.nextSibling.remove();
  node?.remove();
}

function place(parent, old, fresh) {
  if (old) old.replaceWith(fresh);
  else parent.append(fresh);
  return fresh;
}

function patchText(parent, node, text) {
  if (node?.nodeType !== Node.TEXT_NODE) place(parent, node, document.createTextNode(text));
  else if (node.data !== text) node.data = text;
}

function patchElement(parent, old, { tag, props, children }) {
  let element = old;
  if (old?.localName !== tag || applied.get(old)?.id !== props.id) {
    const drawn = tag === "svg" || parent.namespaceURI === svgNamespace;
    element = place(parent, old, drawn ? document.createElementNS(svgNamespace, tag) : document.createElement(tag));
  }
  const before = applied.get(element) ?? {};
  applied.set(element, props);
  patch(element, children);
  for (const name of Object.keys({ ...before, ...props })) {
    if (name === "value" && tag !== "option") setValue(element, props.value ?? "");
    else if (props[name] !== before[name]) setProp(element, name, props[name]);
  }
}

function setProp(element, name, value) {
  if (name === "ref") value?.(element);
  else if (name.startsWith("on")) element[name] = value;
  else if (name.startsWith("--")) element.style.setProperty(name, value);
  else if (value === false || value == null) element.removeAttribute(name);
  else element.setAttribute(name, value);
}

// Setting a value moves the caret, so it is done only when they differ.
function setValue(element, value) {
  if (element.value !== value) element.value = value;
}
