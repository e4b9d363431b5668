const grouped = new Intl.NumberFormat("en-US");

export const count = (n) => grouped.format(n);

export const signed = (n) => (n > 0 ? "+" : "") + count(n);

/** A number, or nothing for zero. */
export const some = (n) => (n ? count(n) : "");

export const plural = (n, one, many = `${one}s`) => `${count(n)} ${n === 1 ? one : many}`;

/** Turns cancel_only into "cancel only". */
export const words = (name) => name.replaceAll("_", " ");

/** The time of day of an RFC 3339 time, in the market's zone and not the browser's. */
export const timeOf = (at) => at?.slice(11, 19) ?? "";

export const preciseTimeOf = (at) => (at ? `${timeOf(at)}.${(at.match(/\.(\d{1,3})/)?.[1] ?? "").padEnd(3, "0")}` : "");

export const decimalsOf = (price) => price.split(".")[1]?.length ?? 0;

/** The class of a number that leans toward buying or selling. */
export const leaning = (n) => (n > 0 ? "buy" : n < 0 ? "sell" : "");
