// @ts-check
// The native program, the package as a user installs it, and the page in a browser with no network.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";

/**
 * @typedef {{code: ?number, out: string, err: string}} Ran
 * @typedef {((words: string[], input?: string | Buffer) => Ran) & {path: string}} Command
 * @typedef {import("puppeteer-core").Page} Page
 */

/** @param {string} path @returns {string} */
export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** @param {string} folder Of the project. @returns {string[]} */
export const filesIn = (folder) => readdirSync(inProject(folder)).map((name) => inProject(`${folder}/${name}`));

/** @param {string} name @returns {string} */
export const example = (name) => inProject(`programs/${name}.urm`);

export const scratch = mkdtempSync(join(tmpdir(), "urm-spec é "));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** @param {string} path @returns {Command} It runs in `scratch`. */
function command(path) {
  /** @param {string[]} words @param {string | Buffer} input @returns {Ran} */
  const run = (words, input = "") => {
    const ran = spawnSync(path, words, { cwd: scratch, input, encoding: "utf8", maxBuffer: Infinity });
    return { code: ran.status, out: ran.stdout, err: ran.stderr };
  };
  return Object.assign(run, { path });
}

export const native = command(inProject("build/urm-spec"));
export const pageFile = inProject("build/urm-playground.html");
export const packageFile = inProject(`build/urm-spec-${readFileSync(inProject("build-wasm/version"), "utf8").trim()}.tgz`);

/** @returns {Command} */
export function installPackage() {
  const prefix = join(scratch, "installed");
  execFileSync("npm", ["install", "--global", "--offline", "--no-audit", "--prefix", prefix, packageFile], { cwd: scratch });
  return command(join(prefix, "bin/urm-spec"));
}

/** @param {"chromium" | "firefox"} name @returns {Promise<import("puppeteer-core").Browser>} */
export function launch(name) {
  const executablePath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)).find(existsSync);
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  return puppeteer.launch(name === "firefox"
    ? { browser: "firefox", executablePath, extraPrefsFirefox: { "network.dns.disabled": true } }
    : { executablePath, pipe: true, args: ["--disable-gpu", "--disable-quic", "--disable-component-update", ...asRoot] });
}

/**
 * Opens a copy of the file, as a link to `work` would.
 * @param {Page} page @param {Record<string, string>} work @returns {Promise<void>}
 */
export async function openPage(page, work) {
  const copy = join(scratch, "mailed.html");
  if (!existsSync(copy)) copyFileSync(pageFile, copy);
  page.setDefaultTimeout(60_000);
  await page.setViewport({ width: 1300, height: 900 });
  await page.setOfflineMode(true);
  await page.goto(`${pathToFileURL(copy)}#${new URLSearchParams(work)}`);
  await page.waitForFunction(`document.getElementById("inputs").value === ${JSON.stringify(work.inputs)}`);
}

/**
 * Waits until the text of an element fits, and returns it.
 * @param {Page} page @param {string} id @param {RegExp} pattern @returns {Promise<string>}
 */
export async function shown(page, id, pattern) {
  const text = `document.getElementById("${id}").textContent`;
  await page.waitForFunction(`${pattern}.test(${text})`, { polling: 10 }).catch(async () => {
    throw new Error(`#${id} does not fit ${pattern}: ${await page.evaluate(text)}`);
  });
  return String(await page.evaluate(text));
}

/**
 * Runs whose certificates nest deepest: in locks, in registers, and in instructions.
 * @type {Record<string, {program: string, inputs: string[]}>}
 */
export const deepRuns = {
  locks: { program: readFileSync(example("add"), "utf8"), inputs: ["5", "200000"] },
  registers: { program: `J(1,1,1501)\n${Array.from({ length: 1500 }, (_, at) => `S(${at + 1})\n`).join("")}`, inputs: ["1"] },
  loops: {
    program: Array.from({ length: 200 }, (_, at) => `J(${at + 1},${at + 2},${3 * at + 4})\nS(${at + 2})\nJ(1,1,${3 * at + 1})\n`).join(""),
    inputs: ["7"],
  },
  instructions: { program: "S(1)\nJ(1,2,1)\nT(1,3)\n".repeat(500), inputs: ["1"] },
};
