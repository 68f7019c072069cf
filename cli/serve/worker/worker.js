// @ts-check
// A Worker of the page that is one file. It does one job at a time.
import { instance as loadGraphviz } from "@viz-js/viz";
import loadJobs from "urm-job";

// A Worker's stack in Chromium, the smallest that was measured, has room for over twice as many.
const STACK_LEVELS = 300;
// A module's memory never shrinks, so one that has grown past this is not kept.
const MOST_KEPT_BYTES = 256 << 20;

/** @type {import("urm-job").Jobs | undefined} */
let jobs;
/** @type {Awaited<ReturnType<typeof loadGraphviz>>} */
let graphviz;

/** @param {WebAssembly.Module} module @returns {Promise<import("urm-job").Jobs>} */
function start(module) {
  return new Promise((resolve, reject) => {
    loadJobs({
      stackLevels: STACK_LEVELS,
      layOut: (text) => graphviz.render(text, { format: "svg" }).output ?? "",
      instantiateWasm(imports, done) {
        WebAssembly.instantiate(module, imports).then(done).catch(reject);
      },
    }).then(resolve, reject);
  });
}

/** @param {MessageEvent<{module: WebAssembly.Module, kind: string, request: string | Blob}>} event */
onmessage = async ({ data: { module, kind, request } }) => {
  try {
    jobs ??= await start(module);
    if (kind === "report") graphviz ??= await loadGraphviz();
    const bytes = new Uint8Array(await new Blob([request]).arrayBuffer());
    const room = jobs.ccall("room_for_request", "pointer", ["number"], [bytes.length]);
    jobs.HEAPU8.set(bytes, room);
    const answer = JSON.parse(jobs.ccall("answer_request", "string", ["string"], [kind]));
    postMessage({ answer, spent: jobs.HEAPU8.length > MOST_KEPT_BYTES });
  } catch {
    const message = "This needs more memory than the browser gives.\nThe urm-spec of the terminal can take more.";
    postMessage({ answer: { error: { message } }, spent: true });
  }
};
