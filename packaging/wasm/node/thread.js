// @ts-check
// The thread that runs the program.
import { existsSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import load from "urm-spec";
import { connectFiles } from "./files.js";
import { posixWord } from "./windows.js";

/** @type {{words: string[], stackLevels: number, signalled: Int32Array, writing: Int32Array}} */
const { words, stackLevels, signalled, writing } = workerData;

/** @param {number} descriptor @param {Uint8Array} bytes */
function writeToTerminal(descriptor, bytes) {
  Atomics.store(writing, 0, 1);
  parentPort?.postMessage({ descriptor, bytes: bytes.slice() });
  Atomics.wait(writing, 0, 1);
}

function takeSignal() {
  if (Atomics.load(signalled, 0) !== 0) program._raise(Atomics.exchange(signalled, 0, 0));
}

const graphviz = words[0] === "report" ? await (await import("@viz-js/viz")).instance() : null;
const program = await load({
  stackLevels,
  layOut: (text) => graphviz?.render(text, { format: "svg" }).output ?? "",
  preRun({ ENV }) {
    for (const name of ["NO_COLOR", "TERM"]) ENV[name] = process.env[name];
  },
  onExit: (code) => process.exit(code),
});
connectFiles(program, writeToTerminal, takeSignal);

// Nothing can break into WebAssembly. So it takes a signal when it next reads the clock, or writes.
const now = performance.now.bind(performance);
performance.now = () => {
  takeSignal();
  return now();
};

program.callMain(process.platform === "win32" ? words.map((word) => posixWord(word, existsSync)) : words);
