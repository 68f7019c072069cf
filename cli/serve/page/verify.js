// @ts-check
// The Verify view: what each of some files proves, or why it proves nothing.
import { Asker } from "./asking.js";
import { button, complaint, counted, element, folded, part, registerTiles } from "./notices.js";
import { formulaShown } from "./result.js";
import { receive } from "./work.js";

/**
 * @typedef {import("./notices.js").Problem} Problem
 * @typedef {Record<string, string>} Store
 * @typedef {{claim: string, program: string[], input: Store, output: Store, registers: Store,
 *   instruction: number | string, result_register: string, formula: string, steps?: string,
 *   typeset: import("./notices.js").Piece}} Claim
 */

const HEAD_BYTES = 1 << 20;
const ZSTD_HEAD = /^(28b52ffd|5.2a4d18)/;

/** Files are checked one after another. */
let queue = Promise.resolve();

/**
 * Whether it is compressed, or has the line with which every certificate begins.
 * @param {File} file @returns {Promise<boolean>}
 */
export async function mayBeCertificate(file) {
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer().catch(() => new ArrayBuffer(0)));
  return ZSTD_HEAD.test(Array.from(head.subarray(0, 4), (byte) => byte.toString(16)).join("")) ||
    /%certificate\s+\d/.test(new TextDecoder().decode(head).replaceAll("\0", ""));
}

/** @param {Claim} claim @returns {HTMLElement[]} */
function outcomeShown(claim) {
  /** @param {string} text @returns {HTMLElement} */
  const said = (text) => element("p", "", element("strong", "", text));
  const when = claim.steps === undefined ? "" : ` after exactly ${claim.steps} ${claim.steps === "1" ? "step" : "steps"}`;
  const what = claim.result_register === "steps" ? "takes this number of steps" : `computes this in R${claim.result_register}`;
  switch (claim.claim) {
    case "halts":
      return [said(`halts${when}, with`), registerTiles(claim.output)];
    case "diverges":
      return [said("never halts.")];
    case "computes":
      return [said(`${what}, whatever numbers the letters stand for:`),
        ...formulaShown(claim.typeset, claim.formula)];
    default:
      return [said(`reaches instruction ${claim.instruction}${when}, with`), registerTiles(claim.registers),
        element("p", "flight", "It does not say whether the program halts.")];
  }
}

/** @param {string} name @param {Claim} claim @returns {HTMLElement[]} */
function claimShown(name, claim) {
  const listing = claim.program.map((each, at) => `${at + 1}: ${each}\n`).join("");
  const open = () => receive({
    name: name.replace(/(\.llfp)?(\.zst)?$/i, ""),
    program: (claim.claim === "computes" && claim.result_register !== "1" ? `.result ${claim.result_register.replace(/^\d/, "R$&")}\n` : "") + listing,
    inputs: Object.entries(claim.input).map(([number, value]) => `R${number}=${value}`).join(" "),
    formula: claim.formula ?? "",
  });
  return [element("h2", "verdict right", `${name} is valid`),
    element("p", "", `It proves that this program of ${counted(claim.program.length, "instruction")},`),
    element("pre", "listing", listing), element("p", "", "started with"), registerTiles(claim.input), ...outcomeShown(claim),
    element("p", "row certified", element("span", "note", "See that this is the program and the input that you expected."),
      button("Open its program", open))];
}

/** @param {string} name @returns {HTMLElement[]} */
const noCertificate = (name) => [element("h2", "verdict wrong", `${name} is not a certificate`),
  element("p", "", /\.urm$/i.test(name) ? "It is named like a program, which Open file takes. " : "",
    "A certificate is a file such as add.llfp. To make one, run a program and press Download the certificate.")];

/** @param {string} name @param {Problem} problem @returns {HTMLElement[]} */
function refusal(name, problem) {
  if (problem.message.startsWith("this is not how a certificate begins")) {
    return noCertificate(name);
  }
  if (!problem.rejected && !problem.line) {
    return [element("h2", "verdict flight", `${name} could not be checked`), ...complaint(problem)];
  }
  return [element("h2", "verdict wrong", `${name} ${problem.rejected ? "is rejected" : "could not be read"}`),
    element("p", "", problem.rejected ? "Its proof does not hold, so it shows nothing about any program. It may have been changed or cut short. "
      : "It is damaged or cut short, or is more than this page can check. ", "Ask its author for a new one."),
    folded("What the checker says", ...complaint(problem))];
}

/**
 * The newest verdicts stand first.
 * @param {File[]} files @returns {void}
 */
export function verify(files) {
  part("verdicts").prepend(...files.map((file) => {
    const card = element("article", "", element("p", "note", `${file.name} is waiting for its turn.`));
    queue = queue.then(async () => {
      if (await mayBeCertificate(file)) {
        await new Asker(card).ask(`Checking ${file.name}…`, "verify", file,
          (/** @type {Claim} */ claim) => card.append(...claimShown(file.name, claim)), (problem) => refusal(file.name, problem));
      } else {
        card.replaceChildren(...noCertificate(file.name));
      }
    });
    return card;
  }));
}
