// @ts-check
// Questions to the server.

/** @typedef {import("./notices.js").Problem} Problem */

const MOST_CERTIFICATE_MEGABYTES = 16;

/** @returns {Promise<Record<string, string>>} */
export const examples = async () => (await fetch("examples.json")).json();

/** One question at a time. A new one drops the last, which frees its job on the server. */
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
    const isFile = question instanceof File;
    // The server hangs up on a far larger one, and a browser then hides its refusal.
    if (isFile && question.size > MOST_CERTIFICATE_MEGABYTES << 20) {
      const message = `this page takes certificates of up to ${MOST_CERTIFICATE_MEGABYTES} MB, and this one is larger`;
      return /** @type {*} */ ({ error: { message, field: "" } });
    }
    let answer;
    try {
      const response = await fetch(`api/${kind}`, {
        method: "POST",
        headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
        body: isFile ? question : JSON.stringify(question),
        signal,
      });
      answer = await response.json();
    } catch {
      answer = { error: { message: "The server did not answer.\nYour program is kept. Try again in a moment." } };
    }
    return signal.aborted ? null : answer;
  }
}
