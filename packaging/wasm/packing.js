// @ts-check
// What pack-page.js and pack-npm.js share.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

// Paths are from the root of the project.
process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

/** @param {string} path @returns {string} */
export const read = (path) => readFileSync(path, "utf8");

export const version = read("build-wasm/version").trim();

export const notices = `urm-spec ${version}\n\n${read("LICENSE")}\n${read("packaging/wasm/notices.txt")}`;

/** @param {string[]} words For esbuild. @returns {string} What it prints. */
export function bundle(...words) {
  const modules = ["urm-job", "urm-spec"].map((name) => `--alias:${name}=./build-wasm/${name}.js`);
  return execFileSync("esbuild", ["--bundle", "--charset=utf8", "--log-level=error", ...modules, ...words], {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
}
