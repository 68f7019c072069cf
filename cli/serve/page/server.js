// @ts-check
// Questions to the back end: the server that sent this page, or the Workers of the page that is one file.
import { askWorker, hasWorkers } from "./workers.js";

/** @typedef {import("./notices.js").Problem} Problem */

const MOST_SERVED_MEGABYTES = 16;
const NO_ANSWER = hasWorkers
  ? "This browser cannot run urm-spec.\nUse a current Chrome, Edge, Firefox or Safari, with WebAssembly allowed."
  : "The server did not answer.\nYour program is kept. Try again in a moment.";

/** @returns {Promise<Record<string, string>>} */
export async function examples() {
  const packed = document.getElementById("packed-examples")?.textContent;
  return packed ? JSON.parse(packed) : (await fetch("examples.json")).json();
}

/** @param {string} kind @param {string | Blob} body @param {AbortSignal} signal @returns {Promise<any>} */
async function askServer(kind, body, signal) {
  // The server hangs up on a far larger one, and a browser then hides its refusal.
  if (body instanceof Blob && body.size > MOST_SERVED_MEGABYTES << 20) {
    const message = `this page takes certificates of up to ${MOST_SERVED_MEGABYTES} MB, and this one is larger`;
    return { error: { message, field: "" } };
  }
  const headers = { "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json" };
  return (await fetch(`api/${kind}`, { method: "POST", headers, body, signal })).json();
}

/** One question at a time. A new one drops the last, which ends its job. */
export class Line {
  /** @type {?AbortController} */
  #waiting = null;

  /** @returns {void} */
  drop() {
    this.#waiting?.abort();
  }

  /**
   * The answer, which has an `error` if there is no other; or null if the question was dropped.
   * @template Answer
   * @param {string} kind @param {Record<string, string> | File} question
   * @returns {Promise<?(Answer & {error?: Problem})>}
   */
  async ask(kind, question) {
    this.drop();
    const { signal } = (this.#waiting = new AbortController());
    const request = question instanceof File ? question : JSON.stringify(question);
    const answer = await (hasWorkers ? askWorker : askServer)(kind, request, signal)
      .catch(() => ({ error: { message: NO_ANSWER } }));
    return signal.aborted ? null : answer;
  }
}
