// @ts-check
// Writes build/urm-playground.html: the page that `serve` sends, with all that it would ask for inside it.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bundle, notices, read } from "./packing.js";

const FOLDERS = ["cli/serve/page", "cli/report", "/usr/share/javascript/codemirror/lib"];
// No script runs but the page's own, and the browser itself keeps them from the network.
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; " +
  "worker-src blob:; base-uri 'none'; form-action 'none'; script-src 'wasm-unsafe-eval'";

/** @param {string} name @returns {string} */
function find(name) {
  const path = FOLDERS.map((folder) => `${folder}/${name}`).find(existsSync);
  if (!path) throw new Error(`the page needs ${name}, which is in none of ${FOLDERS.join(", ")}`);
  return path;
}

/** @param {string} id @param {string | Buffer} bytes @returns {string} For workers.js to unpack. */
function packed(id, bytes) {
  return `<script id="${id}" type="application/gzip">${gzipSync(bytes, { level: 9 }).toString("base64")}</script>\n`;
}

const examples = Object.fromEntries(["programs", "programs/exercises"].flatMap((folder) =>
  readdirSync(folder).filter((name) => name.endsWith(".urm")).sort()
    .map((name) => [name.slice(0, -".urm".length), read(`${folder}/${name}`)])));

/** @type {string[]} */
const scripts = [];
const frame = read(find("index.html"))
  .replace(/<link rel="stylesheet" href="(.*?)">/g, (_, name) => `<style>${bundle(find(name), "--minify")}</style>`)
  .replace(/<script src="(.*?)"(.*?)><\/script>\n/g, (_, name, how) => {
    const code = how.includes("module") ? bundle(find(name), "--format=esm") : read(find(name));
    scripts.push(code.replace(/<(?=\/script|!--)/gi, "\\x3C"));
    return "";
  });

const hashes = scripts.map((code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`);
const head = `<meta http-equiv="Content-Security-Policy" content="${POLICY} ${hashes.join(" ")}">\n<!--\n${notices}-->\n`;
const tail = `<script id="packed-examples" type="application/json">${JSON.stringify(examples).replaceAll("<", "\\u003C")}</script>\n` +
  packed("packed-module", readFileSync("build-wasm/urm-job.wasm")) +
  packed("packed-worker", bundle("cli/serve/worker/worker.js", "--format=iife", "--minify", "--define:import.meta.url=location.href")) +
  scripts.map((code) => `<script type="module">${code}</script>\n`).join("");

mkdirSync("build", { recursive: true });
writeFileSync("build/urm-playground.html",
  frame.replace("<title>", (title) => head + title).replace("</body>", (end) => tail + end));
console.log("build/urm-playground.html");
