// @ts-check
// The package, installed outside the checkout, is held against the native program.
import { deepEqual, equal, match, ok } from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deepRuns, example, filesIn, inProject, installPackage, native, scratch } from "./support.js";

const packaged = installPackage();

/** @param {string} name */
const written = (name) => readFileSync(join(scratch, name));

/** @param {string} script In which $0 is the package's command. */
const shell = (script) => spawnSync("bash", ["-c", script, packaged.path], { cwd: scratch, encoding: "utf8", maxBuffer: Infinity });

/** @param {string[]} words @param {string | Buffer} [input] @returns {import("./support.js").Ran} */
function agreed(words, input) {
  const ran = packaged(words, input);
  deepEqual(ran, native(words, input), `${words.join(" ")}\n${input ?? ""}`);
  return ran;
}

/**
 * Each makes a certificate, and verifies the other's.
 * @param {string[]} words @param {string} [input] @returns {any} The run's JSON.
 */
function cross(words, input) {
  const [ours, theirs] = [packaged([...words, "--json", "-o", "ours.llfp"], input), native([...words, "--json", "-o", "theirs.llfp"], input)];
  const about = `${words.join(" ")}\n${input}\n${ours.err}`;
  deepEqual([ours.code, ours.out], [theirs.code, theirs.out], about);
  const claim = native(["verify", "--json", "ours.llfp"]);
  equal(claim.code, 0, about);
  deepEqual(packaged(["verify", "--json", "theirs.llfp"]), claim, about);
  return JSON.parse(ours.out);
}

test("it accepts and rejects the conformance files, in the same words", () => {
  for (const [folder, command, codes] of /** @type {[string, string, unknown[]][]} */ ([
    ["accept", "check", [0]], ["implicit", "check", [0]], ["reject", "check", [1, 2]], ["valid", "verify", [0]], ["forged", "verify", [1]],
  ])) {
    for (const file of filesIn(`tests/conformance/${folder}`)) {
      ok(codes.includes(agreed([command, file]).code), file);
    }
  }
});

test("the certificates of earlier releases verify, to the same claim", () => {
  for (const file of [...filesIn("tests/version-1"), ...filesIn("tests/version-2")].filter((each) => each.endsWith(".json"))) {
    deepEqual(JSON.parse(packaged(["verify", "--json", file.slice(0, -".json".length)]).out), JSON.parse(readFileSync(file, "utf8")));
  }
});

test("random programs on inputs around 2^32 and 2^64 end alike, and their certificates cross", () => {
  let seed = 1;
  /** @param {number} count */
  const below = (count) => (seed = (seed * 48271) % 0x7fffffff) % count;
  const register = () => 1 + below(4);
  const statuses = new Set();
  for (let round = 0; round < 40; ++round) {
    const length = 3 + below(8);
    const instruction = () => [`Z(${register()})`, `S(${register()})`, `S(${register()})`, `T(${register()},${register()})`,
      `J(${register()},${register()},${1 + below(length + 1)})`, `J(${register()},${register()},${1 + below(length + 1)})`][below(6)];
    // Every other one is a loop that counts R2 up to R1.
    const body = Array.from({ length }, instruction);
    const program = round % 2 ? body : [`J(1,2,${length + 4})`, ...body, "S(2)", "J(1,1,1)"];
    // Some differ by just 2^32 or 2^64, which a word that is cut short would not show.
    const inputs = [0, 1, 2, 3].map(() => String([0n, 1n << 32n, 1n << 32n, 1n << 64n, 1n << 64n][below(5)] + 20n * BigInt(below(3))));
    const near = inputs.map((each) => (each.length > 2 ? String(BigInt(each) - 20n) : each));
    statuses.add(cross(["-", ...near, "--max-steps", "30000", "--leap", round % 4 < 2 ? "on" : "off"], program.join("\n")).status);
  }
  deepEqual([...statuses].sort(), ["diverges", "halted", "step-limit"]);
});

test("so do leaps over such numbers, proofs for all inputs, and the deepest certificates", () => {
  equal(cross([example("multiply"), "2^32", "2^64"]).result, String(1n << 96n));
  equal(cross([example("factorial"), "x"]).formula, "x!");
  for (const { program, inputs } of Object.values(deepRuns)) {
    equal(cross(["-", ...inputs], program).status, "halted");
  }
});

test("a lock on numbers that differ by 2^32 or 2^64 stays shut", () => {
  for (const gap of [0n, 1n << 32n, 1n << 64n]) {
    const subject = `Eq (triple (cs 5 (cs ${5n + gap} zeros)) 0 1 : T)`;
    const text = `%import urm.\nlocked : lock ${subject} nat.\nopened : nat = unlock ${subject} locked.\n`;
    equal(agreed(["check", "-"], text).code, gap === 0n ? 0 : 1);
  }
});

test("a term is taken up to the limit of nesting, and no deeper", () => {
  /** @param {number} depth */
  const nested = (depth) => `o : type. a : o. f : o -> o -> o. x : o = ${"f (".repeat(depth)}a${") a".repeat(depth)}.`;
  equal(agreed(["check", "-"], nested(19_000)).code, 0);
  match(agreed(["check", "-"], nested(21_000)).err, /--limit nesting=/);
});

test("the other commands give what the native ones do", () => {
  for (const words of [
    ["--help"], [example("pair"), "3", "4"], ["missing.urm"], ["trace", example("add"), "2", "3"], ["convert", example("pair")],
    ["test", example("add"), example("gcd")], ["check", inProject("programs/llfp/hoare.elf")],
  ]) {
    const { code, out, err } = agreed(words);
    ok(words[0] === "missing.urm" ? err.includes("cannot read") : code === 0 && out !== "", words.join(" ") + err);
  }
  match(agreed(["debug", example("add"), "2", "3"], "step 3\r\nback\r\ncontinue\r\n").out, /R1 = 5/);
  equal(packaged([example("add"), "2", "3", "-o", "add.llfp.zst"]).code, 0);
  equal(packaged(["coq", "add.llfp.zst", "-o", "Ours.v"]).code, 0);
  equal(native(["coq", "add.llfp.zst", "-o", "Theirs.v"]).code, 0);
  equal(String(written("Ours.v")), String(written("Theirs.v")));
  equal(packaged(["report", example("gcd"), "12", "18", "-o", "gcd.html"]).err.includes("Graphviz"), false);
  match(String(written("gcd.html")), /<svg[^]*class="node/);
});

test("what needs threads or other programs says so", () => {
  match(packaged(["serve"]).err, /only the native urm-spec can serve/);
  match(packaged([example("add"), "1", "2", "--threads", "4"]).err, /has one thread/);
  match(packaged(["bench", example("add"), "1", "2000", "--time", "0.1s", "--predictor", "stride"]).err, /Speed-ups need the native/);
  const oracle = packaged(["check", inProject("programs/llfp/primes.llfp"), "--oracle", "Prime=true"]);
  deepEqual([oracle.code, /only the native urm-spec runs other programs/.test(oracle.err)], [2, true]);
});

test("it reads what Windows writes, and folders", () => {
  const text = readFileSync(example("add"), "utf8").replaceAll("\n", "\r\n");
  for (const bytes of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    equal(packaged(["-", "2", "3"], bytes).out, "5\n");
  }
  mkdirSync(join(scratch, "class/week ü"), { recursive: true });
  writeFileSync(join(scratch, "class/week ü/add.urm"), text);
  writeFileSync(join(scratch, "class/week ü/twice.urm"), ".use add.urm\r\n.expect 4 -> 8\r\nadd[1,1 -> 1]\r\n");
  equal(packaged(["class/week ü/twice.urm", "21"]).out, "42\n");
  match(agreed(["test", "class"]).out, /pass.*twice\.urm|twice\.urm.*pass/);
  match(agreed(["class/week ü/add.urm", "-o", "class/../class/week ü/add.urm"]).err, /would overwrite/);
});

test("pipes may be slow, full, named or closed", () => {
  equal(shell(`(echo 'S(1)'; sleep 1; echo 'S(1)') | "$0" - 1`).stdout, "3\n");
  equal(shell(`"$0" <(echo 'S(1)') 1 -o /dev/null`).stdout, "2\n");
  equal(shell(`"$0" trace '${example("add")}' 0 9000 | (sleep 1; cat)`).stdout, native(["trace", example("add"), "0", "9000"]).out);
  const closed = shell(`"$0" trace '${example("add")}' 0 10^20 | head -1`);
  deepEqual([closed.stdout.split("\n").length, closed.stderr], [2, ""]);
});

test("on a terminal there is colour, and the debugger has a prompt", () => {
  const typed = shell(`printf 'step\\n\\nquit\\n' | TERM=xterm NO_COLOR= script -qec "'$0' debug '${example("add")}' 2 3; '$0' missing.urm" /dev/null`);
  match(typed.stdout, /(\(urm\) [^]*){3}\x1b\[31m.*missing\.urm/);
});

test("Ctrl-C ends a run with what is certified so far, and leaves no stray file", async () => {
  const drafts = () => readdirSync(scratch).filter((name) => name.startsWith(".urm-spec-"));
  const child = spawn(packaged.path, [example("add"), "0", "10^30", "--leap", "off", "--json", "-o", "stopped.llfp"], { cwd: scratch });
  let out = "";
  child.stdout.on("data", (piece) => (out += piece));
  const ended = once(child, "close");
  while (child.exitCode === null && !drafts().some((name) => written(name).length > 0)) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  child.kill("SIGINT");
  deepEqual([(await ended)[0], JSON.parse(out).status, drafts()], [130, "interrupted", []]);
  equal(native(["verify", "stopped.llfp"]).code, 0);
});
