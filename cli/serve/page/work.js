// @ts-check
// The program that is open, and the menu of the others. Nothing here overwrites a user's program:
// an example that is edited, a link, a file and what another tab has changed each get a new name.
import { editor } from "./editor.js";
import { add, discard, fileFields, freeName, isAllKept, keep, kept, keptNames, lastOpen, linkTo, noteOpen, takeLinked } from "./keeping.js";
import { box, button, download, element, part, tell } from "./notices.js";

/** @typedef {import("./keeping.js").Work} Work */

const LARGEST_FILE = 4 << 20;
/** @type {Work} */
const BLANK = { name: "untitled", program: "", inputs: "", formula: "", files: {} };

/** @type {Map<string, string>} */
let examples = new Map();
/**
 * The exercises of the first course, in order.
 * @type {Map<string, string>}
 */
let course = new Map();
/** @type {(name: string, fields: Record<string, string>) => unknown} */
let onCourse;
/** What is open, as this tab last found it in the list or put it there. */
let opened = BLANK;
/** Whether it is in the list. An example or a blank page is not, until it is edited. */
let own = false;
/** @type {(another: boolean) => void} */
let onChange;

/** @returns {Work} */
export const work = () => ({ ...opened, program: editor.getValue(), inputs: box("inputs").value, formula: box("formula").value });

/** @param {string} file @returns {string} */
const nameFor = (file) => file.replace(/\.(urm|txt)$/i, "").replace(/[\\/:#,"\s]+/g, " ").trim().replaceAll(" ", "-").slice(0, 60);

/** @param {string} name @returns {string | undefined} */
const usable = (name) => kept(name)?.program ?? examples.get(name);

/**
 * Every program that the open one may use, at any remove. The reader says which it does use.
 * @returns {Record<string, string>}
 */
function usedFiles() {
  /** @type {Record<string, string>} */
  const files = {};
  const model = /^\s*like +(.*?)(\.urm)?\s*$/.exec(box("formula").value)?.[1];
  const texts = [editor.getValue(), model ? `.use ${model}.urm` : ""];
  for (const text of texts) {
    const lines = text.match(/\.use.*/gi)?.join();
    for (const name of lines ? [...Object.keys(opened.files).map(nameFor), ...keptNames(), ...examples.keys()] : []) {
      const file = `${name}.urm`;
      if (!(file in files) && lines?.split(/[\s,"/#]/).includes(file)) {
        // An example would give an exercise away, and whoever marks it has none.
        const used = opened.files[file] ?? (opened.exercise ? kept(name)?.program : own ? usable(name) : examples.get(name));
        if (used !== undefined) {
          texts.push((files[file] = used));
        }
      }
    }
  }
  return files;
}

/**
 * The program, as the back end takes it.
 * @returns {Record<string, string>}
 */
export const programFields = () => ({ program: editor.getValue(), ...fileFields(usedFiles()), ...(opened.exercise ? { exercise: opened.exercise } : {}) });

/** @returns {void} */
function drawMenu() {
  /** @param {string} label @param {string} kind @param {string[]} names @returns {HTMLElement[]} */
  const group = (label, kind, names) => names.length === 0 ? []
    : [Object.assign(element("optgroup", "", ...names.map((name) => new Option(name, `${kind}:${name}`))), { label })];
  part("programs").replaceChildren(Object.assign(new Option("Open…", ""), { disabled: true }),
    ...group("Your programs", "own", keptNames()), ...group("A first course", "course", [...course.keys()]),
    ...group("Examples", "example", [...examples.keys()]));
  box("programs").value = `${own ? "own" : "example"}:${opened.name}`;
  box("programs").value ||= "";
  part("delete").toggleAttribute("disabled", !own);
  part("kept").textContent = !isAllKept() ? "Not kept by this browser: use Save"
    : own ? "Kept in this browser" : opened.program ? "An example" : "";
  part("kept").classList.toggle("wrong", !isAllKept());
}

/** @param {Work} next @param {boolean} isOwn @returns {void} */
function settle(next, isOwn) {
  if (next.name !== opened.name || document.activeElement !== part("name")) {
    box("name").value = next.name;
  }
  [opened, own] = [next, isOwn];
  if (own) {
    keep(opened);
  }
  noteOpen(opened, own);
  drawMenu();
}

/** @returns {boolean} */
const isChangedElsewhere = () => own && (kept(opened.name) ?? opened).program !== opened.program;

/** @returns {void} */
function save() {
  const now = work();
  const edited = now.program !== opened.program;
  if (isChangedElsewhere()) {
    now.name = freeName(opened.name);
    tell(`Another tab changed ${opened.name}. What you see here is kept as ${now.name}.`);
  } else if (!own && edited) {
    now.name = freeName(examples.has(opened.name) ? `my-${opened.name}` : opened.name);
  }
  settle(now, own || edited);
}

/** @param {Work} next @param {boolean} isOwn @returns {void} */
function open(next, isOwn) {
  box("inputs").value = next.inputs;
  box("formula").value = next.formula;
  editor.setValue(next.program);
  editor.clearHistory();
  [opened, own] = [next, isOwn];
  box("name").value = next.name;
  tell();
  if (isChangedElsewhere()) {
    save();
  }
  settle({ ...work(), name: opened.name }, isOwn);
  onChange(true);
}

/**
 * Its tests are left out, but for the inputs of the first.
 * @param {string} name @returns {void}
 */
function openExample(name) {
  const text = examples.get(name) ?? "";
  const inputs = /^\.expect (.*?) *->/m.exec(text)?.[1] ?? "";
  open({ ...BLANK, name, program: text.replace(/^\.expect .*\n/gm, ""), inputs }, false);
}

/**
 * Adds it to the list and opens it. So are the programs that came with it added, but one whose
 * name means another program here stays a part of it.
 * @param {Partial<Work>} given @returns {void}
 */
export function receive(given) {
  /** @type {Record<string, string>} */
  const files = {};
  for (const [file, program] of Object.entries(given.files ?? {})) {
    const name = nameFor(file);
    if (name && usable(name) === undefined) {
      keep({ ...BLANK, name, program });
    } else if (usable(name) !== program) {
      files[file] = program;
    }
  }
  const program = (given.program ?? "").replace(/\r\n?/g, "\n");
  open(add({ ...BLANK, ...given, program, name: nameFor(given.name ?? "") || "shared", files }), true);
  if (Object.keys(files).length > 0) {
    tell(`This program came with its own ${Object.keys(files).join(" and ")}, and uses that in place of yours.`);
  }
}

/**
 * Opens the user's work on this exercise, or else starts it.
 * @param {string} name @param {string} exercise @returns {void}
 */
export function receiveExercise(name, exercise) {
  const begun = keptNames().map(kept).find((each) => each?.exercise === exercise);
  const inputs = /^\.expect (.*?) *->/m.exec(exercise)?.[1] ?? "";
  open(begun ?? add({ ...BLANK, name: nameFor(name) || "exercise", inputs, exercise }), true);
}

/** @returns {(() => unknown) | undefined} What opens the exercise of the course after this one. */
export function nextInCourse() {
  const names = [...course.keys()];
  const at = names.findIndex((name) => opened.name.startsWith(name));
  return at >= 0 && at + 1 < names.length ? () => openFromCourse(names[at + 1]) : undefined;
}

/** @param {string} name @returns {unknown} */
const openFromCourse = (name) => onCourse(name, { program: course.get(name) ?? "" });

/** @param {File} file @returns {Promise<void>} */
export async function openFile(file) {
  const bytes = new Uint8Array(await file.slice(0, LARGEST_FILE).arrayBuffer().catch(() => new ArrayBuffer(1)));
  const program = new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8").decode(bytes);
  if (file.size > LARGEST_FILE || program.includes("\0")) {
    tell(`${file.name} is not a program. A program is a short file of plain text, such as add.urm.`);
  } else {
    receive({ name: file.name, program });
  }
}

/** @returns {void} */
function rename() {
  const [old, name] = [opened.name, nameFor(box("name").value)];
  if (name && name !== old && kept(name)) {
    tell(`You have another program named ${name}. Choose a different name.`);
  } else if (name && name !== old) {
    const wasOwn = own;
    settle({ ...work(), name }, true);
    if (wasOwn) {
      discard(old);
    }
    drawMenu();
    onChange(false);
  }
  box("name").value = opened.name;
}

/** @returns {void} */
function remove() {
  const gone = work();
  discard(gone.name);
  open(BLANK, false);
  tell(`${gone.name} is deleted. `, button("Undo", () => open(add(gone), true), "undo"));
}

/** @returns {Promise<void>} */
const share = () => showLink({ ...work(), files: usedFiles() }, /^\s*\.task\b/im.test(editor.getValue())
  ? "It holds your solution too, so it is not the link for students." : "It holds the program, the inputs and the formula.");

/** @param {Work} linked @param {string} holds @returns {Promise<void>} */
export async function showLink(linked, holds) {
  const link = Object.assign(document.createElement("input"),
    { id: "link", readOnly: true, ariaLabel: "The link", value: linkTo(linked) });
  const note = element("span", "", "Copy this link.");
  tell(note, ` ${holds}`, location.protocol === "file:"
    ? " This page is a file on your computer, so others put the part from # on after the address of their own copy."
    : "", link);
  link.focus();
  link.select();
  // Only a secure page has a clipboard, and a class's server is often not one.
  await navigator.clipboard?.writeText(link.value).then(() => (note.textContent = "This link is copied."), () => {});
}

/** @returns {void} */
function openLinked() {
  const linked = takeLinked();
  if (linked?.exercise && !linked.program) {
    receiveExercise(linked.name, linked.exercise);
  } else if (linked) {
    receive(linked);
  }
}

/**
 * @param {Record<string, string>} texts The examples.
 * @param {(another: boolean) => void} changed Told of each change, and whether another program was opened.
 * @param {typeof onCourse} opening Makes the handout of an exercise's file, and has it received.
 * @returns {void}
 */
export function startWork(texts, changed, opening) {
  /** @param {boolean} tasked @returns {Map<string, string>} */
  const those = (tasked) => new Map(Object.entries(texts).filter(([, text]) => text.startsWith(".task") === tasked).sort(([one], [other]) => (one < other ? -1 : 1)));
  [examples, course] = [those(false), those(true)];
  [onChange, onCourse] = [changed, opening];
  const edited = () => {
    save();
    changed(false);
  };
  editor.on("changes", (_, changes) => changes[0].origin === "setValue" || edited());
  part("question").addEventListener("input", edited);
  part("name").addEventListener("change", rename);
  part("new").addEventListener("click", () => {
    open(BLANK, false);
    editor.focus();
  });
  part("save").addEventListener("click", () => download(`${opened.name}.urm`, editor.getValue()));
  part("delete").addEventListener("click", remove);
  part("share").addEventListener("click", share);
  part("programs").addEventListener("change", () => {
    const [kind, name] = box("programs").value.split(":");
    if (kind === "own") {
      open(kept(name) ?? BLANK, true);
    } else if (kind === "course") {
      openFromCourse(name);
    } else {
      openExample(name);
    }
  });
  window.addEventListener("hashchange", openLinked);
  window.addEventListener("storage", () => {
    if (isChangedElsewhere()) {
      save();
    }
    drawMenu();
    changed(false);
  });
  window.addEventListener("beforeunload", (event) => isAllKept() || event.preventDefault());

  const last = lastOpen();
  if (last) {
    open(last.work, last.own);
  } else {
    openExample("multiply");
  }
  openLinked();
}
