// @ts-check
// How every view waits for an answer. It can be stopped, and asks again when the back end returns.
import { button, complaint, element } from "./notices.js";
import { Line } from "./server.js";

/** @typedef {import("./notices.js").Problem} Problem */

const RETRY_MILLISECONDS = 1500;

export class Asker {
  #line = new Line();
  /** @type {number | undefined} */
  #timer;

  /** @param {HTMLElement} note Where it says what it waits for, or what went wrong. */
  constructor(note) {
    this.note = note;
  }

  /** @returns {void} */
  drop() {
    this.#line.drop();
    clearTimeout(this.#timer);
    this.note.replaceChildren();
  }

  /**
   * Returns when the first try is over. `use` gets the answer, whichever try brings it.
   * @template Answer
   * @param {string} doing @param {string} kind @param {Record<string, string> | File} question
   * @param {(answer: Answer) => void} use
   * @param {(problem: Problem) => Node[]} [complain] How to say what is wrong with the question.
   * @returns {Promise<void>}
   */
  async ask(doing, kind, question, use, complain = complaint) {
    const again = () => this.ask(doing, kind, question, use, complain);
    const stop = () => {
      this.drop();
      this.note.append(element("p", "row", `Stopped: ${doing.charAt(0).toLowerCase()}${doing.slice(1, -1)}.`, button("Try again", again, "again")));
      this.note.querySelector("button")?.focus({ preventScroll: true });
    };
    this.drop();
    this.note.append(element("p", "row waiting", doing, button("Stop", stop, "stop")));
    /** @type {?(Answer & {error?: Problem})} */
    const answer = await this.#line.ask(kind, question);
    if (answer === null) {
      return;
    }
    if (!answer.error) {
      this.note.replaceChildren();
      use(answer);
    } else if (answer.error.field !== undefined) {
      this.note.replaceChildren(...complain(answer.error));
    } else {
      this.note.replaceChildren(element("p", "note", doing), ...complaint(answer.error), button("Try again", again, "again"));
      this.#onReturn(again, false);
    }
  }

  /**
   * A back end that answers a small question at once was never away: the question was too much for it.
   * @param {() => unknown} act @param {boolean} wasAway @returns {Promise<void>}
   */
  async #onReturn(act, wasAway) {
    const answer = await this.#line.ask("check", { program: "S(1)" });
    if (answer?.error) {
      this.#timer = setTimeout(() => this.#onReturn(act, true), RETRY_MILLISECONDS);
    } else if (answer && wasAway) {
      act();
    }
  }
}
