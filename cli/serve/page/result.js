// @ts-check
// The Result view: what a whole run gives, or what is proved. It shows only while the work is what was run.
import { Asker } from "./asking.js";
import { showReasons } from "./editor.js";
import { button, capitalised, counted, download, element, explained, folded, grouped, part, placeOf, registerTiles, tile, typeset } from "./notices.js";

/**
 * @typedef {import("./notices.js").Piece} Piece
 * @typedef {{predictor: string, depth: number, conditional: number, mispredicted: number,
 *   squashed_steps: number}} Speculation
 * @typedef {{status: string, text: string, certified: boolean, result_name: string, read_as: string,
 *   reasons: import("./notices.js").Reason[], warnings: import("./notices.js").Problem[]}} Common
 * @typedef {Common & {result: string, steps: string, leapt_steps: string,
 *   registers: Record<string, string>, speculation: Speculation,
 *   source?: {steps: string, variables: Record<string, string>}}} Run
 * @typedef {Common & {formula: ?string, typeset: ?Piece, letters: string[], claims_nothing: boolean, inputs: string,
 *   counterexample: {input: Record<string, string>, expected: string, result: string}}} Proof
 * @typedef {Record<string, string>} Question
 */

const LONGEST_LARGE = 40;

const runs = new Asker(part("result-note"));
const certificates = new Asker(part("download-note"));
/** What the view is about. */
let asked = "";

/** @param {import("./notices.js").Tone} tone @param {string} text @returns {HTMLElement} */
const verdict = (tone, text) => element("h2", `verdict ${tone}`, text);

/** @param {string} inputs @returns {(Node | string)[]} */
const given = (inputs) => (inputs.trim() ? ["On ", element("code", "", inputs.trim())] : ["With no inputs"]);

/**
 * With a word on each sign that school does not teach.
 * @param {Piece} piece @param {string} typed @returns {HTMLElement[]}
 */
export function formulaShown(piece, typed) {
  const formula = element("div", "large set-math", typeset(piece));
  const signs = [formula.textContent?.includes("∸") && "∸ subtracts, but stops at 0.",
    formula.querySelector(".set-floor") && "⌊…⌋ rounds down.", /\bany\b/.test(typed) && "Where it says any, nothing is claimed."];
  formula.classList.toggle("long", typed.length > LONGEST_LARGE);
  return [formula, element("p", "note", "As text: ", element("code", "", typed)), element("p", "note", signs.filter(Boolean).join(" "))];
}

/** @param {Run} run @param {string} when @returns {HTMLElement} */
const stateShown = ({ source, registers, read_as }, when) => (read_as && source
  ? folded(`The variables ${when}`, registerTiles(source.variables, "variables"))
  : folded(`The registers ${when}`, registerTiles(source?.variables ?? registers)));

/** @param {Run} run @returns {HTMLElement} */
function guessing({ speculation, leapt_steps }) {
  return folded("How the Jumps were guessed",
    element("dl", "tiles", tile("guesses", grouped(speculation.conditional)), tile("wrong", grouped(speculation.mispredicted)),
      tile("steps squashed", grouped(speculation.squashed_steps)), tile("steps leapt", grouped(leapt_steps))),
    element("p", "note", `The predictor was ${speculation.predictor}, with up to ${grouped(speculation.depth)} guesses ` +
      "in flight. A leap takes many rounds of a loop at once, and guesses nothing."));
}

/** @param {Run} run @param {string} inputs @returns {HTMLElement[]} */
function runShown(run, inputs) {
  const count = run.source?.steps ?? run.steps;
  const steps = counted(count, "step");
  if (run.status === "halted") {
    const powers = run.result.includes("^");
    const long = powers || run.result.length > LONGEST_LARGE;
    return [verdict("right", "It halts"),
      element("div", long ? "large digits" : "large", element("span", "holder", `${run.result_name} = `), long ? run.result : grouped(run.result)),
      element("p", "", ...given(inputs), `, after ${steps}.`, long && !powers ? ` The result has ${counted(run.result.length, "digit")}.` : ""),
      stateShown(run, "at the end"), guessing(run)];
  }
  if (run.status === "diverges") {
    return [verdict("wrong", "No result"), element("div", "large", "It never halts"),
      element("p", "", ...given(inputs), `, it is in an endless loop ${count === "0" ? "from the start" : `after ${steps}`}.`),
      ...reasonsShown(run), stateShown(run, "then"), guessing(run)];
  }
  return [verdict("flight", "Not settled"), element("div", "large", "Still running"),
    element("p", "", ...given(inputs), `, it had taken ${steps} when the time ran out. It may halt later, or never.`),
    stateShown(run, "then"), guessing(run)];
}

/** @param {Common} answer @returns {HTMLElement[]} */
const reasonsShown = ({ reasons }) => reasons.map((each) => element("div", "at-line",
  element("span", "note", each.last > each.line ? `Lines ${each.line}–${each.last}` : `Line ${each.line}`), explained(each)));

/** @param {Proof} proof @param {string} inputs @param {(inputs: string) => void} stepThrough @returns {HTMLElement[]} */
function proofShown(proof, inputs, stepThrough) {
  const formula = proof.typeset === null ? [] : formulaShown(proof.typeset, proof.formula ?? "");
  if (proof.status === "refuted") {
    const { input, expected, result } = proof.counterexample;
    const values = Object.entries(input).map(([letter, value]) => `${letter} = ${grouped(value)}`).join(", ");
    /** @param {string} outcome @returns {string} */
    const said = (outcome) => (outcome === "diverges" ? "never halts" : grouped(outcome));
    return [verdict("wrong", "It does not compute"), ...formula,
      element("dl", "tiles", tile("on", values || inputs.trim() || "no inputs"), tile("the program", said(result), "wrong"), tile("the formula", said(expected))),
      element("p", "", Object.assign(button("Step through the counterexample", () => stepThrough(proof.inputs), "main"), { id: "counterexample" }))];
  }
  if (proof.status === "unproved" || proof.claims_nothing) {
    return [verdict("flight", proof.claims_nothing ? "Nothing is claimed" : "Not proved, and not refuted"), ...formula,
      ...proof.text.replace(/^Not proved: /, "").split("\n").map((line) => element("p", "", capitalised(line)))];
  }
  return [verdict("right", proof.letters.length > 0 ? `Proved for all ${proof.letters.join(", ")}` : "Proved"), ...formula,
    element("p", "", ...given(inputs), proof.result_name === "steps" ? ", that is how many steps the program takes."
      : `, that is what the program gives in ${proof.result_name}.`),
    ...(proof.reasons.length === 0 ? [] : [folded(`Why: what ${proof.reasons.length === 1 ? "the" : "each"} loop keeps true`, ...reasonsShown(proof),
      element("p", "note", "These explain the proof. What has been checked is the formula."))])];
}

/**
 * The back end keeps nothing, so it does the work again. The same question gets the same proof.
 * @param {Question} question @param {string} name @returns {Promise<void>}
 */
const fetchCertificate = (question, name) => certificates.ask("Writing the certificate…", "run", { ...question, certificate: "yes" },
  (/** @type {Common & {certificate: string}} */ answer) => {
    const whole = answer.certified && answer.status !== "timeout";
    if (whole) {
      download(`${name}.llfp`, answer.certificate);
    }
    certificates.note.append(whole ? element("p", "note", `That is ${name}.llfp. Anyone can check it under Verify.`)
      : element("p", "wrong", "The time ran out. Try again in a moment."));
  });

/** @returns {void} */
function clear() {
  asked = "";
  runs.drop();
  certificates.drop();
  part("answer").replaceChildren();
  showReasons([]);
}

/**
 * Takes the answer away, unless it is to this question.
 * @param {Question} question @returns {void}
 */
export function keepResultOf(question) {
  if (asked !== JSON.stringify(question)) {
    clear();
    part("unasked").hidden = false;
  }
}

/**
 * @param {Question} question @param {string} name
 * @param {(inputs: string) => void} stepThrough Shows the run on a counterexample.
 * @returns {Promise<void>}
 */
export function run(question, name, stepThrough) {
  clear();
  asked = JSON.stringify(question);
  part("unasked").hidden = true;
  return runs.ask("Running…", "run", question, (/** @type {Run | Proof} */ answer) => {
    const certificate = Object.assign(button("Download the certificate", () => fetchCertificate(question, name)), { id: "download" });
    part("answer").append(
      ...("steps" in answer ? runShown(answer, question.inputs) : proofShown(answer, question.inputs, stepThrough)),
      answer.read_as && answer.status !== "unproved" ? element("p", "note", answer.read_as) : "",
      ...answer.warnings.map((each) => element("p", "warning flight", capitalised(placeOf(each) + each.message))),
      answer.certified && answer.status !== "timeout"
        ? element("p", "row certified", element("span", "note", "This has a checked proof."), certificate) : "");
    showReasons(answer.reasons);
  });
}
