// @ts-check
// The Steps view: goes through a run, both ways. The back end gives a few hundred states at a time.
import { Asker } from "./asking.js";
import { showLine } from "./editor.js";
import { box, complaint, counted, element, grouped, part, tile } from "./notices.js";

/**
 * @typedef {{instruction: ?string, line?: number, call?: string, changes: [string, ?string][]}} State
 * @typedef {{from: string, result: string, states: State[]}} Stretch
 */

const STEPS_KEPT_BEHIND = 250n;

const steps = new Asker(part("steps-note"));
/** @type {Record<string, string>} */
let question = {};
/** @type {?Stretch} */
let stretch = null;
let position = 0n;
/**
 * The step that is being fetched, so that a key which is held down does not ask anew each time.
 * @type {?bigint}
 */
let awaited = null;

/** @param {Stretch} shown @returns {bigint} */
const endOf = (shown) => BigInt(shown.from) + BigInt(shown.states.length - 1);

/** @param {Stretch} shown @param {bigint} step @returns {boolean} */
const covers = (shown, step) => BigInt(shown.from) <= step &&
  (step <= endOf(shown) || !shown.states[shown.states.length - 1].instruction);

/**
 * A disabled button would lose the keyboard's focus.
 * @param {boolean} back @param {boolean} on @returns {void}
 */
function allow(back, on) {
  for (const [id, allowed] of Object.entries({ first: back, back, step: on, last: on })) {
    part(id).setAttribute("aria-disabled", String(!allowed));
  }
}

/** @param {Stretch} shown @param {bigint} step @returns {void} */
function draw(shown, step) {
  stretch = shown;
  position = step < endOf(shown) ? step : endOf(shown);
  const states = shown.states.slice(0, Number(position - BigInt(shown.from)) + 1);
  const now = states[states.length - 1];
  /** @type {Map<string, string>} */
  const values = new Map();
  /** @type {Set<string>} */
  const changed = new Set();
  for (const { changes } of states) {
    changed.clear();
    for (const [name, value] of changes) {
      if (values.has(name)) {
        changed.add(name);
      }
      value === null ? values.delete(name) : values.set(name, value);
    }
  }
  part("registers").replaceChildren(...Array.from(values, ([name, value]) =>
    tile(name === shown.result ? `${name} (result)` : name, value, changed.has(name) ? "changed" : "")));
  part("present").replaceChildren(
    element("h2", "", position === 0n ? "At the start" : `After ${counted(String(position), "step")}`),
    now.instruction
      ? element("p", "", "Next is ", element("code", "", now.instruction), now.call ? ` in ${now.call}` : "")
      : element("p", "right", "It has halted."));
  box("position").value = "";
  allow(position > 0n, now.instruction !== null);
  showLine(now.line);
}

/** @param {bigint} step @returns {Promise<void>} */
async function moveTo(step) {
  const target = step < 0n ? 0n : step;
  if (stretch && covers(stretch, target)) {
    steps.drop();
    draw(stretch, target);
  } else if (target !== awaited) {
    awaited = target;
    const from = String(target > STEPS_KEPT_BEHIND ? target - STEPS_KEPT_BEHIND : 0n);
    await steps.ask(`Going to step ${grouped(String(target))}…`, "steps", { ...question, from },
      (/** @type {Stretch} */ shown) => draw(shown, target));
    awaited = awaited === target ? null : awaited;
  }
}

/** @returns {Promise<void>} */
const moveToEnd = () => steps.ask("Looking for the end…", "steps", { ...question, from: "end" },
  (/** @type {{status: string, steps: string}} */ end) => {
    if (end.status === "halted") {
      moveTo(BigInt(end.steps));
    } else {
      steps.note.append(element("p", "flight", end.status === "diverges"
        ? "This run never ends, but you can go to any step of it." : "No end was found in time."));
    }
  });

/**
 * The back end reads the number, as it does an input. Here a comma cannot part two.
 * @param {string} typed @returns {Promise<void>}
 */
function moveToTyped(typed) {
  const from = typed.replace(/[,\s](?=\d{3}(?!\d))|\s*(?=\^)|(?<=\^)\s*/g, "");
  return steps.ask(`Going to step ${typed}…`, "steps", { ...question, from },
    (/** @type {Stretch} */ shown) => draw(shown, BigInt(shown.from)),
    (problem) => complaint(problem.message.includes("natural number")
      ? { message: `"${typed}" is not the number of a step.\nWrite it as in 42, 1,000 or 10^30.` } : problem));
}

/** @returns {void} */
export function closeStepper() {
  steps.drop();
  awaited = null;
  part("present").replaceChildren();
  part("registers").replaceChildren();
  box("position").value = "";
  allow(false, false);
  showLine();
}

/**
 * It stays where it was if the run is the same.
 * @param {Record<string, string>} run @returns {Promise<void>}
 */
export function openStepper(run) {
  if (JSON.stringify(run) !== JSON.stringify(question)) {
    [question, stretch, position] = [run, null, 0n];
  }
  return moveTo(position);
}

/** @type {[string, string, () => Promise<void>][]} */
const moves = [
  ["first", "Home", () => moveTo(0n)],
  ["back", "ArrowLeft", () => moveTo(position - 1n)],
  ["step", "ArrowRight", () => moveTo(position + 1n)],
  ["last", "End", moveToEnd],
];

/** @param {KeyboardEvent} event @returns {void} */
export function stepByKey(event) {
  const move = moves.find(([, key]) => key === event.key);
  if (move) {
    event.preventDefault();
    part(move[0]).click();
  }
}

for (const [id, , move] of moves) {
  part(id).addEventListener("click", () => part(id).getAttribute("aria-disabled") === "true" || move());
}
part("seek").addEventListener("submit", (event) => {
  event.preventDefault();
  const typed = box("position").value.trim();
  if (typed && part("present").hasChildNodes()) {
    moveToTyped(typed);
  }
});
