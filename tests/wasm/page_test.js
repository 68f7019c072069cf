// @ts-check
// The page that is one file, opened from file:// with the network off.
import { deepEqual, equal, match, ok } from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deepRuns, example, filesIn, inProject, launch, native, openPage, pageFile, scratch, shown } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

/** @param {string} name @param {string} inputs @returns {Record<string, string>} */
const work = (name, inputs) => ({ program: readFileSync(example(name), "utf8"), inputs });

/** @param {string} name @param {string} text @returns {string} Its path. */
function saved(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** @param {Page} page @param {string} file @returns {Promise<string>} */
async function verdictOn(page, file) {
  await page.evaluate(`document.getElementById("verdicts").replaceChildren()`);
  await (await page.$("input#file"))?.uploadFile(file);
  return shown(page, "verdicts", /is valid|is rejected|is not a|could not|memory/);
}

const certificates = Object.entries(deepRuns).map(([name, { program, inputs }]) => {
  equal(native(["-", ...inputs, "-o", `${name}.llfp`], program).code, 0);
  return join(scratch, `${name}.llfp`);
});

// A proof that names many facts, as that of a closed set does.
certificates.push(saved("lets.llfp", readFileSync(inProject("tests/version-1/stepped.llfp"), "utf8")
  .replace(/^(%lemma )?result :/m, (last) => `named : nat = ${"([x:nat] ".repeat(3000)}0${") 0".repeat(3000)}.\n${last}`)));

test("it has at most 4 MB", () => ok(statSync(pageFile).size <= 4e6));

for (const name of /** @type {const} */ (["chromium", "firefox"])) {
  test(name, async (suite) => {
    const browser = await launch(name);

    /** @param {string} title @param {Record<string, string>} linked @param {(page: Page) => Promise<unknown>} use */
    const visit = (title, linked, use) => suite.test(title, async () => {
      const page = await browser.newPage();
      /** @type {string[]} */
      const faults = [];
      page.on("pageerror", (error) => faults.push(String(error)));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("request", (request) => /^(data:|blob:|file:.*mailed\.html)/.test(request.url()) || faults.push(request.url()));
      await openPage(page, linked);
      await use(page);
      equal(await page.evaluate("navigator.onLine"), false);
      deepEqual(faults, []);
      await page.close();
    });

    await visit("a run leaps past 2^64, and the examples are there", work("multiply", "2^32 2^64"), async (page) => {
      await page.click("#run");
      match((await shown(page, "answer", /\d/)).replace(/[,\s]/g, ""), new RegExp(String(1n << 96n)));
      await shown(page, "programs", /fibonacci/);
    });

    await visit("a formula is proved, and the native program accepts its certificate", work("factorial", "x"), async (page) => {
      await page.evaluate(`{
        const make = URL.createObjectURL;
        HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (blob) => make(window.lastBlob = blob);
      }`);
      await page.click("#run");
      await (await page.waitForSelector("#download"))?.click();
      await shown(page, "download-note", /\.llfp/);
      const claim = native(["verify", "-", "--json"], String(await page.evaluate("lastBlob.text()")));
      equal(JSON.parse(claim.out).formula, "x!");
    });

    await visit("an exercise goes from the teacher's file to the student's proof", work("exercises/07-multiplication", "1"), async (page) => {
      await page.locator("#students").click();
      await page.waitForSelector("#link");
      await page.evaluate(`location.hash = new URL(document.getElementById("link").value).hash`);
      await page.waitForSelector("#check");
      await page.click(".CodeMirror");
      await page.keyboard.type("J(2,4,5)\nadd[3,1 -> 3]\nS(4)\nJ(1,1,1)\nT(3,1)");
      await page.click("#check");
      await shown(page, "task-note", /Correct/);
      await shown(page, "answer", /Proved for all x, y/);
    });

    await visit("an endless run is proved endless", work("half", "7"), async (page) => {
      await page.click("#run");
      await shown(page, "answer", /never halts/i);
    });

    await visit("Steps goes to the end, and the graph is drawn", work("multiply", "60 71"), async (page) => {
      await page.click("#steps-tab");
      await shown(page, "registers", /71/);
      await page.click("#last");
      await shown(page, "registers", /4,?260/);
      await page.click("#guesses-tab");
      await page.waitForSelector("#report >>> svg .node");
    });

    await visit("Stop ends the Worker, and the next run is answered", work("prime", String(2n ** 61n - 1n)), async (page) => {
      await page.evaluate(`{
        const { postMessage, terminate } = Worker.prototype;
        Worker.prototype.postMessage = function (job) { if (job.kind === "run") window.running = this; postMessage.call(this, job); };
        Worker.prototype.terminate = function () { this.ended = true; terminate.call(this); };
      }`);
      await page.click("#run");
      await page.waitForFunction("window.running");
      await page.locator("#result-note button").click();
      await shown(page, "result-note", /Stopped/);
      equal(await page.evaluate("running.ended"), true);
      await page.locator("#inputs").fill("13");
      await page.click("#run");
      await shown(page, "answer", /R1/);
    });

    await visit("Verify takes what the native program writes, and no forgery", work("add", "1 2"), async (page) => {
      await page.click("#verify-tab");
      const stored = [...filesIn("tests/version-1"), ...filesIn("tests/version-2")].filter((each) => !each.endsWith(".json"));
      for (const file of [...certificates, ...stored, ...filesIn("tests/conformance/valid")]) {
        match(await verdictOn(page, file), /is valid/, file);
      }
      for (const file of filesIn("tests/conformance/forged")) {
        match(await verdictOn(page, file), /is rejected|is not a certificate/, file);
      }
    });

    await visit("what nests too deeply for a Worker gets the limit's message", work("add", "1 2"), async (page) => {
      await page.click("#verify-tab");
      const head = "%certificate 2.\n%import urm.\n%import arithmetic.\n%registers 1.\n";
      for (const [type, before, inside, after] of [
        ["nat", "plus (", "0", ") 0"], ["nat", "([x:nat] plus (", "0", ") 0) 0"], ["nat", "unlock* ", "0", ""],
        ["type", "{x:", "nat", "} nat"], ["type", "lock Eq (", "0", " : T) nat"],
      ]) {
        const text = `${head}deep : ${type} = ${before.repeat(5000)}${inside}${after.repeat(5000)}.\n`;
        match(await verdictOn(page, saved("deep.llfp", text)), /nested too deeply/, before);
      }
    });

    await browser.close();
  });
}
