/** What the page knows. The members of live are named for the events that set them. */
export const state = {
  route: { view: "market", product: "", symbol: "" },
  live: {},
  /** Why what is shown may be out of date, or "" while it is not. */
  trouble: "",
  connected: false,
  /** The outcome of the operator's last action. */
  done: "",
};

let draw;
let pending = false;

/** Names the function that draws the page. */
export function drawWith(render) {
  draw = render;
}

/** Draws the page once before the next paint, however often it is called. */
export function redraw() {
  if (pending) return;
  pending = true;
  requestAnimationFrame(() => {
    pending = false;
    draw();
  });
}

/** The address of a view, and of the product or the instrument that the market is held on. */
export function addressOf({ view, product, symbol }) {
  const query = new URLSearchParams(symbol ? { symbol } : product ? { product } : {});
  return `#${view}${query.size ? `?${query}` : ""}`;
}

/** Holds the market on a product or a symbol. With neither, it follows the calls. */
export function look({ product = "", symbol = "" }) {
  location.replace(addressOf({ view: "market", product, symbol }));
}
