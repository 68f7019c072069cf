// @ts-check
// Joins the parts of the page: the work that is open, and the four views of it. A view is cleared
// as soon as what it is about changes.
import { checkSoon } from "./editor.js";
import { openExercise, showTask } from "./exercise.js";
import { closeGuesses, openGuesses } from "./guesses.js";
import { box, element, part } from "./notices.js";
import { stepReport } from "./report.js";
import { keepResultOf, run } from "./result.js";
import { examples, Line } from "./server.js";
import { closeStepper, openStepper, stepByKey } from "./stepper.js";
import { mayBeCertificate, verify } from "./verify.js";
import { openFile, programFields, startWork, work } from "./work.js";

const VIEWS = ["result", "steps", "guesses", "verify"];
const PAUSE_MILLISECONDS = 500;
// An input that is a letter, and not the name of a register.
const LETTER = /(?<!\w)(?!r\d)[a-z]\d*(?!\w|\s*=)/g;

let view = VIEWS[0];
/** The program and the inputs that were last seen, to tell what has changed. */
let seen = { program: "", inputs: "" };
/** @type {number | undefined} */
let timer;

const question = () => ({ ...programFields(), inputs: box("inputs").value, formula: box("formula").value });

/** Steps and Guesses show one run, so where the inputs have letters they have a box of their own. */
const oneRun = () => ({ ...programFields(), inputs: box(part("trial").hidden ? "inputs" : "trial").value });

/** @returns {void} */
function closeViews() {
  clearTimeout(timer);
  closeStepper();
  closeGuesses();
}

/** @param {string} name @returns {void} */
function show(name) {
  view = name;
  closeViews();
  for (const each of VIEWS) {
    part(each).hidden = each !== name;
    part(`${each}-tab`).setAttribute("aria-pressed", String(each === name));
  }
  part("about").hidden = name !== "steps" && name !== "guesses";
  if (name === "steps") {
    openStepper(oneRun());
  } else if (name === "guesses") {
    openGuesses(oneRun());
  }
}

/** @param {number} [pause] @returns {void} */
function showAnew(pause = PAUSE_MILLISECONDS) {
  closeViews();
  timer = setTimeout(() => show(view), pause);
}

/**
 * Each letter stands for a small number, until the user or a counterexample gives another.
 * @param {string} inputs @returns {void}
 */
function showInputs(inputs) {
  const letters = [...new Set(inputs.match(LETTER))];
  part("trial").hidden = letters.length === 0;
  box("trial").value = inputs.replace(LETTER, (letter) => String(letters.length + 1 - letters.indexOf(letter)));
  part("about-inputs").replaceChildren(...(inputs.trim() === "" ? ["with no inputs"]
    : ["on ", element("code", "", inputs.trim()), letters.length > 0 ? " =" : ""]));
  part("about-origin").textContent = "";
}

/** @param {boolean} another Whether another program has been opened. @returns {void} */
function changed(another) {
  const fields = programFields();
  const [before, now] = [seen, { program: JSON.stringify(fields), inputs: box("inputs").value }];
  seen = now;
  part("about-name").textContent = work().name;
  keepResultOf(question());
  showTask(runWork);
  if (another || now.program !== before.program) {
    checkSoon(fields, another);
    part("about-origin").textContent = "";
  }
  if (another || now.inputs !== before.inputs) {
    showInputs(now.inputs);
  }
  if (another || now.program !== before.program || now.inputs !== before.inputs) {
    showAnew(another ? 0 : PAUSE_MILLISECONDS);
  }
}

/** @param {string} inputs @returns {void} */
function stepThrough(inputs) {
  box("trial").value = inputs;
  part("about-origin").textContent = "the counterexample";
  show("steps");
  part("step").focus();
}

/** @returns {void} */
function runWork() {
  show("result");
  run(question(), work().name, stepThrough);
  // On a phone the views lie below. The page waits, in case this click is the first of two.
  timer = setTimeout(() => {
    if (part("views").getBoundingClientRect().top > innerHeight / 2) {
      part("views").scrollIntoView({ behavior: "smooth" });
    }
  }, PAUSE_MILLISECONDS);
}

/**
 * Opens the programs among them, and checks the certificates.
 * @param {File[]} files @param {boolean} toCheck Whether a file of neither kind was meant as a certificate.
 * @returns {Promise<void>}
 */
async function take(files, toCheck) {
  const certificates = [];
  for (const file of files) {
    if (!/\.urm$/i.test(file.name) && (toCheck || /\.llfp$/i.test(file.name) || await mayBeCertificate(file))) {
      certificates.push(file);
    } else {
      await openFile(file);
    }
  }
  if (certificates.length > 0) {
    show("verify");
    verify(certificates);
  }
}

/** @param {string} id @param {(files: File[]) => unknown} use @returns {void} */
function onChosen(id, use) {
  part(id).addEventListener("change", () => {
    use(Array.from(box(id).files ?? []));
    box(id).value = "";
  });
}

/**
 * The arrow keys step wherever they do not move through text or a menu.
 * @param {KeyboardEvent} event @returns {void}
 */
function onKey(event) {
  const target = /** @type {HTMLInputElement} */ (event.target);
  const typing = target.matches("input, textarea, select, [contenteditable]") && !(target.id === "position" && !target.value);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    runWork();
  } else if (!typing && !event.altKey && !event.metaKey) {
    (view === "steps" ? stepByKey : stepReport)(event);
  }
}

for (const name of VIEWS) {
  // Not every browser gives a button the focus when it is clicked.
  part(`${name}-tab`).addEventListener("click", () => {
    part(`${name}-tab`).focus();
    show(name);
  });
}
part("question").addEventListener("submit", (event) => {
  event.preventDefault();
  runWork();
});
part("trial").addEventListener("input", () => {
  part("about-origin").textContent = "";
  showAnew();
});
part("guessing").addEventListener("change", () => show("guesses"));
part("open").addEventListener("click", () => part("program-file").click());
onChosen("program-file", (files) => take(files, false));
onChosen("file", verify);
document.addEventListener("keydown", onKey);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  take(Array.from(event.dataTransfer?.files ?? []), view === "verify");
});

startWork(await examples(), changed, openExercise);
show(view);

/** @type {?{predictors?: string[]}} */
const known = await new Line().ask("check", { program: "S(1)" });
part("predictor").append(...(known?.predictors ?? [])
  .filter((name) => name !== box("predictor").value).map((name) => new Option(name)));
