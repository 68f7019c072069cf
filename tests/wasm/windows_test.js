// @ts-check
// The paths of Windows, as the program is given them and as they come back.
import { equal } from "node:assert/strict";
import { posix } from "node:path";
import { test } from "node:test";
import { posixPath, posixWord, windowsPath } from "../../packaging/wasm/node/windows.js";

/** @param {string} path */
const exists = (path) => [".", "\\", "work", "C:\\", "C:\\My work", "..\\work"].includes(path);

test("backslashes become slashes in paths, and in nothing else", () => {
  for (const [word, given] of [
    ["work\\add.urm", "work/add.urm"],
    [".\\add.urm", "./add.urm"],
    ["..\\work\\new.llfp", "../work/new.llfp"],
    ["C:\\My work", "C:/My work"],
    ["--output=C:\\My work\\a.llfp", "--output=C:/My work/a.llfp"],
    ["-owork\\a.llfp", "-owork/a.llfp"],
    ["x \\cdot y", "x \\cdot y"],
    ["\\sqrt{x}", "\\sqrt{x}"],
    ["-", "-"],
  ]) {
    equal(posixWord(word, exists), given);
  }
});

test("a path that the program has made absolute still names its file", () => {
  const folder = posixPath("c:\\My work");
  equal(folder, "/C:/My work");
  equal(windowsPath(posix.join(folder, "lib/add.urm")), "C:/My work/lib/add.urm");
  equal(windowsPath(posix.join(folder, "D:/other/add.urm")), "D:/other/add.urm");
  equal(windowsPath("/C:"), "C:/");
  equal(windowsPath("lib/add.urm"), "lib/add.urm");
  equal(posixPath("\\\\?\\C:\\linked"), "/C:/linked");
});
