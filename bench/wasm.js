// @ts-check
// The page and the package: their sizes, the time to a first result, and their times against the
// native program on one thread. Each time is the least of a few.
import { readFileSync, statSync } from "node:fs";
import { example, installPackage, launch, native, openPage, packageFile, pageFile, shown } from "../tests/wasm/support.js";

const REPEATS = 3;

/** Runs and proofs, as the page is asked for them. */
const JOBS = [["prime", "20011"], ["collatz", "77031"], ["universal", "4127 5"], ["multiply", "10^30 10^30"], ["factorial", "200"],
  ["gcd", "x y"], ["power", "x y"], ["fibonacci", "x"]];

/** @param {() => unknown} work @returns {Promise<number>} Seconds. */
async function timed(work) {
  let least = Infinity;
  for (let round = 0; round < REPEATS; ++round) {
    const start = performance.now();
    await work();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least;
}

/** @param {import("../tests/wasm/support.js").Command} command @param {string[]} words */
function succeed(command, words) {
  const { code, err } = command(words);
  if (code !== 0) throw new Error(err);
}

/** @param {string[]} job */
const wordsOf = ([name, inputs]) => [example(name), ...inputs.split(" "), "--threads", "1"];

/** @param {string[]} job */
const workOf = ([name, inputs]) => ({ program: readFileSync(example(name), "utf8"), inputs });

/** @type {Record<string, number[]>} */
const times = { native: [], node: [], chromium: [], firefox: [] };
const packaged = installPackage();
for (const job of JOBS) {
  times.native.push(await timed(() => succeed(native, wordsOf(job))));
  times.node.push(await timed(() => succeed(packaged, wordsOf(job))));
}
for (const file of [pageFile, packageFile]) console.log(`${file}: ${(statSync(file).size / 1e6).toFixed(2)} MB`);
console.log(`node: a first result after ${(await timed(() => succeed(packaged, wordsOf(["add", "6 7"])))).toFixed(2)} s`);

for (const name of /** @type {const} */ (["chromium", "firefox"])) {
  const browser = await launch(name);
  const first = await browser.newPage();
  await openPage(first, workOf(["add", "600 66"]));
  await first.click("#run");
  await shown(first, "answer", /666/);
  console.log(`${name}: a first result ${(Number(await first.evaluate("performance.now()")) / 1000).toFixed(2)} s after opening`);
  await first.close();
  for (const job of JOBS) {
    const page = await browser.newPage();
    await openPage(page, workOf(job));
    times[name].push(await timed(() => page.evaluate(`new Promise((resolve) => {
      const answer = document.getElementById("answer");
      new MutationObserver(() => answer.querySelector("#download") && resolve()).observe(answer, { childList: true });
      document.getElementById("run").click();
    })`)));
    await page.close();
  }
  await browser.close();
}

/** @param {(column: number[]) => number} cell */
const row = (cell) => Object.fromEntries(Object.entries(times).map(([name, column]) => [name, Number(cell(column).toFixed(3))]));
console.table({
  ...Object.fromEntries(JOBS.map((job, at) => [`${job.join(" ")}, s`, row((column) => column[at])])),
  "against native, geometric mean": row((column) =>
    column.reduce((product, time, at) => product * time / times.native[at], 1) ** (1 / JOBS.length)),
});
