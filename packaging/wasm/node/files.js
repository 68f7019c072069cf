// @ts-check
// Mends Emscripten's layer over Node's files. It takes every standard stream for a terminal, cannot
// wait for a pipe or open one, and passes on the paths and the errors of Windows as they are.
import fs from "node:fs";
import { isatty } from "node:tty";
import { posixPath, windowsPath } from "./windows.js";

/**
 * @typedef {import("urm-spec").Program} Program
 * @typedef {{nfd: number, seekable: boolean, tty?: object}} Stream
 */

const PAUSE_MILLISECONDS = 2;
const never = new Int32Array(new SharedArrayBuffer(4));

/**
 * @param {Program} program
 * @param {(descriptor: number, bytes: Uint8Array) => void} writeToTerminal
 * @param {() => void} takeSignal
 */
export function connectFiles({ FS, ERRNO_CODES }, writeToTerminal, takeSignal) {
  /** @template Result @param {() => Result} call @returns {Result | 0} */
  function patiently(call) {
    for (;;) {
      takeSignal();
      try {
        return call();
      } catch (error) {
        const { code = "", syscall } = /** @type {NodeJS.ErrnoException} */ (error);
        // That is how Windows tells either end of a pipe that the other has gone.
        if (code === "EOF" && syscall === "read") return 0;
        if (code === "EOF") throw new FS.ErrnoError(ERRNO_CODES.EPIPE);
        if (code !== "EAGAIN") throw new FS.ErrnoError(ERRNO_CODES[code] ?? ERRNO_CODES.EIO);
        Atomics.wait(never, 0, 0, PAUSE_MILLISECONDS);
      }
    }
  }

  /** @param {string} name @param {(stream: Stream, bytes: Uint8Array) => number} transfer */
  function onPipes(name, transfer) {
    const onFiles = FS[name];
    /** @param {[Stream, Int8Array, number, number]} all */
    FS[name] = (...all) => {
      const [stream, heap, start, length] = all;
      if (stream.seekable) return onFiles(...all);
      return length && patiently(() => transfer(stream, new Uint8Array(heap.buffer, start, length)));
    };
  }
  onPipes("read", ({ nfd }, bytes) => fs.readSync(nfd, bytes));
  onPipes("write", ({ nfd, tty }, bytes) => {
    if (!tty) return fs.writeSync(nfd, bytes);
    writeToTerminal(nfd, bytes);
    return bytes.length;
  });

  for (const descriptor of [0, 1, 2]) {
    const terminal = { ops: { ioctl_tiocgwinsz: () => [24, 80] } };
    Object.assign(FS.getStream(descriptor), { tty: isatty(descriptor) && terminal, stream_ops: {} });
  }

  const { open, stat, fstat } = FS;
  /** @param {[string, number, number]} all */
  FS.open = (...all) => {
    const stream = open(...all);
    const kind = fs.fstatSync(stream.nfd);
    return Object.assign(stream, { seekable: kind.isFile() || kind.isDirectory() });
  };
  // Files are told apart by their numbers, which on Windows are too long for a double.
  /** @param {string} path @param {boolean} ofLink */
  FS.stat = (path, ofLink) =>
    Object.assign(stat(path, ofLink), { ino: (ofLink ? fs.lstatSync : fs.statSync)(path, { bigint: true }).ino });
  /** @param {number} descriptor */
  FS.fstat = (descriptor) =>
    Object.assign(fstat(descriptor), { ino: fs.fstatSync(FS.getStream(descriptor).nfd, { bigint: true }).ino });

  if (process.platform === "win32") translatePaths(FS);
}

/** @param {Program["FS"]} FS */
function translatePaths(FS) {
  for (const name of ["lookupPath", "open", "stat", "readdir", "readlink", "rename", "unlink"]) {
    const call = FS[name];
    /** @param {unknown[]} all */
    FS[name] = (...all) => call(...all.map((each) => (typeof each === "string" ? windowsPath(each) : each)));
  }
  for (const name of ["cwd", "readlink"]) {
    const call = FS[name];
    /** @param {string} path */
    FS[name] = (path) => posixPath(call(path));
  }
}
