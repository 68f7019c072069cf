// @ts-check
// What the server says of a whole run, a proof, or a certificate.
import { announce, box, complain, element, part, whisper } from "./notices.js";
import { Line } from "./server.js";

/**
 * @typedef {import("./notices.js").Problem} Problem
 * @typedef {import("./server.js").Work} Work
 * @typedef {{status: string, text: string, certified: boolean, result?: string, formula?: string,
 *   inputs?: string, warnings?: Problem[], certificate?: string,
 *   claims_nothing?: boolean, error?: Problem}} Answer
 */

const LONGEST_HEADLINE = 200;

const [runs, downloads, reports, verdicts] = [new Line(), new Line(), new Line(), new Line()];

/**
 * What was last run, and the inputs of its counterexample.
 * @type {{work: ?Work, refutedOn: string}}
 */
export const last = { work: null, refutedOn: "" };

/** @param {Answer} answer @returns {[import("./notices.js").Tone, string]} */
function headline({ status, result = "", formula, claims_nothing }) {
  switch (status) {
    case "halted":
      return ["right", result.length > LONGEST_HEADLINE ? `Result: ${result.length} digits` : `Result: ${result}`];
    case "proved":
      return claims_nothing ? ["flight", "Nothing is claimed"] : ["right", `Proved: ${formula}`];
    case "refuted":
      return ["wrong", `It does not compute ${formula}`];
    case "diverges":
      return ["wrong", "It never halts"];
    case "unproved":
      return ["flight", "Not proved, and not refuted"];
    default:
      return ["flight", "It was still running when the time ran out"];
  }
}

/** @param {Work} work @returns {Promise<void>} */
export async function run(work) {
  downloads.drop();
  whisper("download-note");
  whisper("result-note", "Running…");
  part("counterexample").hidden = part("download").hidden = part("stale").hidden = true;
  part("stop").hidden = false;
  /** @type {?Answer} */
  const answer = await runs.ask("run", work);
  if (answer === null) {
    return;
  }
  part("stop").hidden = true;
  last.work = work;
  if (answer.error) {
    complain("result-note", answer.error);
    return;
  }
  const long = (answer.result ?? "").length > LONGEST_HEADLINE;
  announce("result-note", ...headline(answer), long ? `${answer.text}\n\n${answer.result}` : answer.text);
  part("result-note").append(...(answer.warnings ?? []).map(({ line, message }) =>
    element("p", line ? `Line ${line}: ${message}` : `Warning: ${message}`, "flight")));
  last.refutedOn = answer.inputs ?? "";
  part("counterexample").hidden = answer.status !== "refuted";
  part("download").hidden = !answer.certified || answer.status === "timeout";
}

part("stop").addEventListener("click", () => {
  runs.drop();
  whisper("result-note", "Stopped.");
  part("stop").hidden = true;
  part("run").focus();
});

// The server keeps nothing, so it does the work again. The same question gets the same proof.
part("download").addEventListener("click", async () => {
  whisper("download-note", "Writing the certificate…");
  /** @type {?Answer} */
  const answer = await downloads.ask("run", { ...last.work, certificate: "yes" });
  if (answer?.certificate && answer.status !== "timeout") {
    const href = URL.createObjectURL(new Blob([answer.certificate], { type: "application/octet-stream" }));
    Object.assign(element("a", ""), { href, download: "certificate.llfp" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    whisper("download-note", "That is certificate.llfp. Anyone can check it under Verify.");
  } else if (answer) {
    complain("download-note", answer.error ?? { message: "the time ran out.\nTry again in a moment." });
  }
});

/** @param {Work} work @returns {Promise<void>} */
export async function report({ program, inputs }) {
  const frame = /** @type {HTMLIFrameElement} */ (part("report"));
  whisper("guesses-note", "Running…");
  /** @type {?{page: string, error?: Problem}} */
  const answer = await reports.ask("report", {
    program, inputs, predictor: box("predictor").value, depth: box("depth").value,
  });
  if (answer?.error) {
    complain("guesses-note", answer.error);
    frame.hidden = true;
  } else if (answer) {
    whisper("guesses-note");
    frame.onload = () => {
      const { body } = /** @type {Document} */ (frame.contentDocument);
      body.classList.add("framed");
      new ResizeObserver(() => requestAnimationFrame(() => (frame.style.height = `${body.offsetHeight}px`)))
        .observe(body);
    };
    frame.srcdoc = answer.page;
    frame.hidden = false;
  }
}

/** @param {File} file @returns {Promise<void>} */
export async function verify(file) {
  whisper("verify-note", `Checking ${file.name}…`);
  /** @type {?{text: string, error?: Problem}} */
  const answer = await verdicts.ask("verify", file);
  if (answer?.error) {
    complain("verify-note", answer.error, `${file.name} ${answer.error.rejected ? "is rejected" : "could not be checked"}`);
  } else if (answer) {
    announce("verify-note", "right", `${file.name} is valid`,
      `${answer.text}\nSee that this is the program and the input that you expected.`);
  }
}
