// @ts-check
// The program's editor, with errors, warnings and the reasons for an answer at their lines.
import { button, capitalised, element, explained, part, placeOf } from "./notices.js";
import { Line } from "./server.js";

/**
 * @typedef {import("./notices.js").Problem} Problem
 * @typedef {import("./notices.js").Reason} Reason
 */

const PAUSE_MILLISECONDS = 400;
const RETRY_MILLISECONDS = 3000;
const MOST_REASONS = 40;
const MARGIN_PIXELS = 8;
const PHONE_PIXELS = 600; // On less, comments that wrap would hide the code's shape.

// This only colours. What a program means is for the back end's reader to say.
CodeMirror.defineMode("urm", () => ({
  /** @param {CodeMirror.StringStream} stream @returns {?string} */
  token(stream) {
    if (stream.match(/^(#|%|\/\/).*/)) {
      return "remark";
    }
    if (stream.match(/^\.task\b.*/) || stream.match(/^\.[a-z-]+/)) {
      return "directive";
    }
    if (stream.match(/^([ZSTJ](?=\s*\()|HALT\b)/i) || stream.match(/^(LOOP|WHILE|DO|END|IF|THEN|ELSE|GOTO)\b/)) {
      return "instruction";
    }
    if (!stream.match(/^\w+(\.urm)?/)) {
      stream.next();
    }
    return null;
  },
}));

export const editor = CodeMirror(part("editor"), {
  mode: "urm",
  lineNumbers: true,
  gutters: ["CodeMirror-linenumbers", "numbers"],
  lineWrapping: innerWidth > PHONE_PIXELS,
  dragDrop: false,
  screenReaderLabel: "The program",
  extraKeys: { "Tab": false, "Shift-Tab": false }, // They move on to the next control.
});

/** @type {{clear: () => void}[]} */
let marks = [];
/** @type {{clear: () => void}[]} */
let reasonMarks = [];
/** @type {?CodeMirror.LineHandle} */
let present = null;
/** @type {number | undefined} */
let timer;
const reader = new Line();

/**
 * Scrolls the editor as little as shows a line with the notes on it. The page does not scroll,
 * which would move buttons away from under the pointer.
 * @param {number} line From 0. @returns {void}
 */
function reveal(line) {
  const { top, clientHeight } = editor.getScrollInfo();
  const from = editor.heightAtLine(line, "local", true);
  const to = editor.heightAtLine(line + 1, "local", true) + MARGIN_PIXELS;
  editor.scrollTo(null, Math.min(Math.max(top, to - clientHeight), from));
}

/**
 * From 0. A problem in another program is shown at the line that uses it.
 * @param {Problem} problem @returns {number}
 */
function lineOf({ field = "", line = 0 }) {
  const lines = editor.getValue().split("\n");
  const found = field.endsWith(".urm") ? lines.findIndex((each) => /\.use/i.test(each) && each.includes(field)) : line - 1;
  return Math.min(Math.max(found, 0), editor.lastLine());
}

/** @param {Problem} problem @param {"wrong" | "flight"} tone @returns {void} */
function mark(problem, tone) {
  const line = lineOf(problem);
  const elsewhere = problem.field?.endsWith(".urm");
  const text = capitalised((elsewhere ? placeOf(problem) : "") + problem.message);
  marks.push(editor.addLineWidget(line, element("div", `problem ${tone}`, text), { noHScroll: true }));
  if (problem.column && !elsewhere) {
    const ch = [...editor.getLine(line)].slice(0, problem.column - 1).join("").length;
    marks.push(editor.markText({ line, ch }, { line, ch: ch + 1 }, { className: "underlined" }));
  }
}

/**
 * A Jump goes to an instruction's number, so show that where the program leaves it out.
 * @param {Record<string, number>} numbers @returns {void}
 */
function number(numbers) {
  editor.clearGutter("numbers");
  for (const [line, instruction] of Object.entries(numbers)) {
    if (!/^\s*\d/.test(editor.getLine(Number(line) - 1))) {
      const marker = Object.assign(element("div", "", `${instruction}:`), { title: `Instruction ${instruction}` });
      editor.setGutterMarker(Number(line) - 1, "numbers", marker);
    }
  }
}

/** @param {Record<string, string>} question @returns {Promise<void>} */
async function check(question) {
  /** @type {?{warnings?: Problem[], numbers?: Record<string, number>, error?: Problem}} */
  const answer = question.program.trim() ? await reader.ask("check", question) : {};
  if (answer === null) {
    return;
  }
  marks.forEach((each) => each.clear());
  marks = [];
  editor.operation(() => number(answer.numbers ?? {}));
  const { error, warnings = [] } = answer;
  if (error && error.field === undefined) {
    part("problems").textContent = `Not checked. ${error.message}`;
    timer = setTimeout(check, RETRY_MILLISECONDS, question);
    return;
  }
  const problems = error ? [error] : warnings;
  problems.forEach((each) => mark(each, error ? "wrong" : "flight"));
  const lines = problems.map(lineOf);
  part("problems").replaceChildren(...lines.map((line) =>
    button(`There is ${error ? "an error" : "a warning"} at line ${line + 1}.`, () => reveal(line), error ? "wrong" : "flight")));
  // A note under the last row in sight would itself be out of sight.
  const { top, clientHeight } = editor.getScrollInfo();
  const seen = lines.filter((line) => editor.heightAtLine(line + 1, "local") > top && editor.heightAtLine(line, "local") < top + clientHeight);
  seen.reverse().forEach(reveal);
}

/**
 * Once the typing pauses.
 * @param {Record<string, string>} question @param {boolean} another Whether it is another program.
 * @returns {void}
 */
export function checkSoon(question, another) {
  reader.drop();
  clearTimeout(timer);
  if (another) {
    part("problems").replaceChildren();
  }
  timer = setTimeout(check, another ? 0 : PAUSE_MILLISECONDS, question);
}

/**
 * Puts each above its lines, in place of those before. A loop within a loop has a deeper tint.
 * @param {Reason[]} reasons @returns {void}
 */
export function showReasons(reasons) {
  const shown = reasons.slice(0, MOST_REASONS);
  editor.operation(() => {
    reasonMarks.forEach((each) => each.clear());
    reasonMarks = shown.map((each) => editor.addLineWidget(each.line - 1, explained(each), { above: true, noHScroll: true }));
    for (let at = 1; shown.length > 0 && at <= editor.lineCount(); at++) {
      const around = new Set(shown.filter(({ line, last }) => line <= at && at <= last).map(({ line }) => line));
      if (around.size > 0) {
        const style = `looped-${Math.min(around.size, 3)}`;
        const handle = editor.addLineClass(at - 1, "wrap", style);
        reasonMarks.push({ clear: () => editor.removeLineClass(handle, "wrap", style) });
      }
    }
  });
}

/**
 * Shows where the stepper stands, counted from 1; or nowhere.
 * @param {number} [line] @returns {void}
 */
export function showLine(line) {
  if (present) {
    editor.removeLineClass(present, "background", "present");
  }
  present = line ? editor.addLineClass(line - 1, "background", "present") : null;
  if (line) {
    reveal(line - 1);
  }
}
