// @ts-check
// Writes build/urm-spec-VERSION.tgz. The package depends on no other, so it installs with no network.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { bundle, notices, version } from "./packing.js";

const FOLDER = "build-wasm/package";

rmSync(FOLDER, { recursive: true, force: true });
bundle("packaging/wasm/node/main.js", "packaging/wasm/node/thread.js", "--platform=node", "--format=esm",
  "--splitting", `--outdir=${FOLDER}`);
cpSync("build-wasm/urm-spec.wasm", `${FOLDER}/urm-spec.wasm`);
for (const name of ["README.md", "docs", "programs"]) cpSync(name, `${FOLDER}/${name}`, { recursive: true });
writeFileSync(`${FOLDER}/LICENSE`, notices);
writeFileSync(`${FOLDER}/package.json`, JSON.stringify({
  name: "urm-spec",
  version,
  description: "Runs URM programs speculatively, and certifies each run in LLFP",
  license: "SEE LICENSE IN LICENSE",
  type: "module",
  bin: { "urm-spec": "main.js" },
  engines: { node: ">=20" },
}, null, 2));

mkdirSync("build", { recursive: true });
execFileSync("npm", ["pack", `./${FOLDER}`, "--pack-destination", "build", "--loglevel", "error"]);
console.log(`build/urm-spec-${version}.tgz`);
