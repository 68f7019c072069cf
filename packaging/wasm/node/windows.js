// @ts-check
// The program knows only the paths of POSIX. On Windows it is given `C:/work/add.urm` for
// `C:\work\add.urm`, and is told that it works in `/C:/work`.
import { win32 } from "node:path";

/** @param {string} path @returns {string} */
export function posixPath(path) {
  return path.replace(/^\\\\\?\\(?=[a-z]:)/i, "").replaceAll("\\", "/").replace(/^[a-z]:/i, (drive) => `/${drive.toUpperCase()}`);
}

/**
 * The program may have put a folder before a drive. No name has a colon, so the last drive counts.
 * @param {string} path @returns {string}
 */
export function windowsPath(path) {
  return path.replace(/^(?:.*\/)?([a-z]:)(?:\/|$)/i, "$1/");
}

/**
 * A word of the command line. Its backslashes part folders only if the folder is there, since a
 * formula or a machine may have some too.
 * @param {string} word @param {(path: string) => boolean} exists @returns {string}
 */
export function posixWord(word, exists) {
  const flag = /^(--[a-z-]+=|-o)?/.exec(word)?.[0] ?? "";
  const path = word.slice(flag.length);
  const folder = win32.dirname(path);
  const isPath = exists(path) || (folder !== "\\" && exists(folder));
  return isPath ? flag + path.replaceAll("\\", "/") : word;
}
