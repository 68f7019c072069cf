// @ts-check
// The task above the editor. For a student it has what is expected, the blocks and Check. For a
// teacher, whose program has .task lines, it has the link for students.
import { Asker } from "./asking.js";
import { box, button, capitalised, element, folded, part, tell } from "./notices.js";
import { nextInCourse, programFields, receiveExercise, showLink, work } from "./work.js";

/** @typedef {{verdict: string, reason: string, sampled: boolean, inputs: string, formula: string}} Grade */

const MOST_EXPECTED = 6;

const asker = new Asker(part("task-note"));
/** What the panel was drawn for, and what its verdict is about. */
let [drawn, checked] = ["", ""];

/** @param {string} text @param {string} name @returns {string[]} What follows that directive on each line. */
const linesOf = (text, name) => Array.from(text.matchAll(new RegExp(`^[ \\t]*\\.${name}\\b[ \\t]*(.*)`, "gim")), (found) => found[1]);

/** @param {Grade} grade @returns {HTMLElement} */
function gradeShown({ verdict, reason, sampled }) {
  const [tone, words] = verdict === "pass" && sampled ? ["flight", "It agrees with the model so far, which is no proof."]
    : verdict === "pass" ? ["right", "Correct."]
    : ["unproved", "timed-out", "error"].includes(verdict) ? ["flight", "Not settled."] : ["wrong", "Not yet."];
  const next = verdict === "pass" ? nextInCourse() : undefined;
  return element("p", "row", element("span", "", element("strong", tone, words), " ", reason),
    next ? Object.assign(button("Next exercise", next, "main"), { id: "next-exercise" }) : "");
}

/** @param {() => void} run Shows the answer for the inputs and the formula in their boxes. @returns {Promise<void>} */
function check(run) {
  checked = JSON.stringify(programFields());
  return asker.ask("Checking…", "mark", programFields(), (/** @type {Grade} */ grade) => {
    box("inputs").value = grade.inputs;
    box("formula").value = grade.formula;
    part("question").dispatchEvent(new Event("input"));
    asker.note.append(gradeShown(grade));
    run();
  });
}

/** @returns {Promise<void>} */
function linkForStudents() {
  checked = JSON.stringify(programFields());
  return asker.ask("Checking the model…", "handout", programFields(),
    (/** @type {{exercise: string, warnings: import("./notices.js").Problem[]}} */ { exercise, warnings }) => {
      asker.note.append(...warnings.map(({ message }) => element("p", "warning flight", capitalised(message))));
      showLink({ name: work().name, program: "", inputs: "", formula: "", files: {}, exercise },
        "It holds the task, the blocks and what is expected, and not your solution.");
    });
}

/** @param {string} name @param {Record<string, string>} fields Those of its file. @returns {Promise<void>} */
export const openExercise = (name, fields) => new Asker(element("div", "")).ask("Opening…", "handout", fields,
  (/** @type {{exercise: string}} */ { exercise }) => receiveExercise(name, exercise),
  ({ message }) => (tell(capitalised(message)), []));

/** @param {string} exercise @param {() => void} run @returns {(HTMLElement | string)[]} */
function studentsPanel(exercise, run) {
  const [head, ...blocks] = exercise.split(/^(?=PROG )/m);
  const expected = linesOf(head, "expect");
  const names = blocks.map((block) => block.slice("PROG ".length, block.indexOf(":\n")));
  return [
    names.length === 0 ? "" : folded(`You may call ${names.join(", ")}, as in ${names[0]}[1,2 -> 3]`, element("pre", "", blocks.join(""))),
    element("p", "row", element("span", "note", "Expected:"),
      ...expected.slice(0, MOST_EXPECTED).map((line) => element("code", "", line.replace("->", "→"))),
      expected.length > MOST_EXPECTED ? element("span", "note", `and ${expected.length - MOST_EXPECTED} more`) : "",
      Object.assign(button("Check", () => check(run), "main"), { id: "check" }))];
}

/** @param {() => void} run @returns {void} */
export function showTask(run) {
  const { exercise, program } = work();
  const task = linesOf(exercise || program, "task");
  if (checked !== JSON.stringify(programFields())) {
    asker.drop();
  }
  part("task").hidden = !exercise && task.length === 0;
  if (drawn !== (drawn = JSON.stringify([exercise, task]))) {
    part("task-text").replaceChildren(...(exercise ? [...task.map((line) => element("p", "", line)), ...studentsPanel(exercise, run)]
      : [element("p", "row", element("span", "note", "This is an exercise, with its model solution."),
        Object.assign(button("Link for students", linkForStudents, "main"), { id: "students" }))]));
  }
}
