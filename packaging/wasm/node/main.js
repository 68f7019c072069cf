#!/usr/bin/env node
// @ts-check
// The command urm-spec under Node. The program runs in a thread of its own, which can be given a
// deep stack. This one is left free to hear signals, and to write to a terminal.
import { constants } from "node:os";
import { Worker } from "node:worker_threads";

const STACK_MEGABYTES = 256;
const STACK_LEVELS = 100_000;
const PATIENCE_MILLISECONDS = 1000;

/** A signal that the program has not yet taken, and whether it waits for a write. */
const [signalled, writing] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));

const thread = new Worker(new URL("thread.js", import.meta.url), {
  workerData: { words: process.argv.slice(2), stackLevels: STACK_LEVELS, signalled, writing },
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  // Otherwise Node would open the streams here, and make a pipe refuse to wait.
  stdout: true,
  stderr: true,
});

// Only Node's own streams turn UTF-8 into what a console of Windows shows.
thread.on("message", (/** @type {{descriptor: number, bytes: Uint8Array}} */ { descriptor, bytes }) => {
  (descriptor === 1 ? process.stdout : process.stderr).write(bytes, () => {
    Atomics.store(writing, 0, 0);
    Atomics.notify(writing, 0);
  });
});

thread.on("error", (error) => {
  console.error(`urm-spec: ${error instanceof RangeError ? "out of memory" : error.message}`);
  process.exit(2);
});
thread.on("exit", (code) => process.exit(code));

for (const name of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  process.on(name, () => {
    Atomics.store(signalled, 0, constants.signals[name]);
    // A thread that waits for input can neither take a signal nor be stopped.
    setTimeout(() => {
      if (Atomics.load(signalled, 0) === 0) return;
      process.removeAllListeners(name);
      process.kill(process.pid, name);
    }, PATIENCE_MILLISECONDS);
  });
}
