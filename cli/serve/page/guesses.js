// @ts-check
// The view Graph and guesses: the parts of a report that the rest of the page does not have. They
// stand in a shadow root, which keeps the report's names and styles apart from the page's.
import { Asker } from "./asking.js";
import { box, element, part } from "./notices.js";
import { startReport, stopReport } from "./report.js";

const IDEA = "Like a processor, the run guesses each Jump and goes on. It checks a window of guesses at a time. " +
  "After a wrong one it squashes the later steps, and does them again.";

const reports = new Asker(part("guesses-note"));
const holder = part("report").attachShadow({ mode: "open" });

/** @returns {void} */
export function closeGuesses() {
  reports.drop();
  stopReport();
  holder.replaceChildren();
}

/** @param {Record<string, string>} run @returns {Promise<void>} */
export function openGuesses(run) {
  const question = { ...run, predictor: box("predictor").value, depth: box("depth").value };
  return reports.ask("Running…", "report", question, (/** @type {{page: string}} */ { page }) => {
    // The back end has escaped the user's text, and a script that is parsed so never runs.
    const template = Object.assign(document.createElement("template"), { innerHTML: page });
    /** @param {string} selector @returns {Element[]} */
    const all = (selector) => Array.from(template.content.querySelectorAll(selector));
    all("#timeline h2")[0].after(element("p", "note", IDEA), ...all("#figures, #scope"));
    holder.replaceChildren(...all("style, #flow, #timeline, #data"));
    startReport(holder);
  });
}
