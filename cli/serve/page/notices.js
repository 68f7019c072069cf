// @ts-check
// How the page says things. Whatever came from a user or the back end is set as text, never as markup.

/**
 * A problem with no `field` is the back end's own, such as that it cannot be reached.
 * @typedef {{message: string, field?: string, line?: number, column?: number, excerpt?: string,
 *   rejected?: boolean}} Problem
 * @typedef {"right" | "wrong" | "flight"} Tone
 */

/**
 * Text, or a style and the pieces within it, as in cli/serve/typeset.hpp.
 * @typedef {string | Array<*>} Piece
 * @typedef {{line: number, last: number, says: Piece, facts: Piece[], here?: string}} Reason
 */

const MOST_REGISTERS = 60;
const LONGEST_GROUPED = 120;

/** @param {string} id @returns {HTMLElement} */
export const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id @returns {HTMLInputElement} */
export const box = (id) => /** @type {HTMLInputElement} */ (part(id));

/** @param {string} tag @param {string} style @param {(Node | string)[]} content @returns {HTMLElement} */
export function element(tag, style, ...content) {
  const made = Object.assign(document.createElement(tag), { className: style });
  made.append(...content);
  return made;
}

/**
 * The second click of a double click was meant for whatever was there before.
 * @param {string} label @param {() => unknown} act @param {string} [style] @returns {HTMLElement}
 */
export function button(label, act, style = "") {
  const made = element("button", style, label);
  made.addEventListener("click", ({ detail }) => detail > 1 || act());
  return made;
}

/** @param {string} summary @param {Node[]} content @returns {HTMLElement} */
export const folded = (summary, ...content) => element("details", "", element("summary", "", summary), ...content);

/** @param {string} text @returns {string} */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string | number} number @returns {string} */
export function grouped(number) {
  const digits = String(number);
  return digits.length > LONGEST_GROUPED
    ? `${digits.slice(0, 12)}…${digits.slice(-12)} (${grouped(digits.length)} digits)`
    : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/** @param {string | number} number @param {string} noun @returns {string} */
export const counted = (number, noun) => `${grouped(number)} ${noun}${String(number) === "1" ? "" : "s"}`;

/** @param {Piece} piece @returns {Node | string} */
export const typeset = (piece) =>
  typeof piece === "string" ? piece : element("span", `set-${piece[0]}`, ...piece.slice(1).map(typeset));

/** @param {Reason} reason @returns {HTMLElement} */
export const explained = ({ says, facts, here }) => element("div", "reason", typeset(says),
  element("ul", "", ...facts.map((fact) => element("li", "", typeset(fact)))), here ? element("span", "note", here) : "");

/** @param {string} name @param {string} value @param {string} [style] @returns {HTMLElement} */
export const tile = (name, value, style = "") => element("div", style, element("dt", "", name), element("dd", "", value));

/** @param {Record<string, string>} store By numbers or names. @param {string} [kind] @returns {HTMLElement} */
export function registerTiles(store, kind = "registers") {
  const all = Object.entries(store);
  return element("dl", "tiles",
    ...all.slice(0, MOST_REGISTERS).map(([number, value]) => tile(number.replace(/^\d+$/, "R$&"), /^\d/.test(value) ? grouped(value) : value)),
    all.length > MOST_REGISTERS ? tile("and more", grouped(all.length - MOST_REGISTERS))
      : tile(all.length > 0 ? "all others" : `all ${kind}`, "0", "rest"));
}

/** @param {Problem} problem @returns {string} */
export function placeOf({ field, line }) {
  if (field === "formula") {
    return "In the formula: ";
  }
  return field?.endsWith(".urm") ? `In ${field}${line ? `, line ${line}` : ""}: ` : line ? `Line ${line}: ` : "";
}

/** @param {Problem} problem @returns {HTMLElement[]} */
export function complaint(problem) {
  const [cause, ...advice] = problem.message.split("\n");
  return [element("p", "wrong", capitalised(placeOf(problem) + cause)),
    ...(problem.excerpt ? [element("pre", "", problem.excerpt)] : []),
    ...advice.map((line) => element("p", "", line))];
}

/**
 * Says something at the edge of the window, where it moves nothing. With no content, takes it away.
 * @param {(Node | string)[]} content @returns {void}
 */
export function tell(...content) {
  part("news").replaceChildren(...(content.length > 0 ? [element("p", "", ...content), button("Close", tell)] : []));
}

/** @param {string} name @param {string} text @returns {void} */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
