// @ts-check
// The back end of the page that is one file: urm-spec itself, as WebAssembly in Workers.
// packaging/wasm/pack-page.js puts the module and the Workers' script in the page.

const MOST_IDLE = 2;

/** @type {Worker[]} */
const idle = [];
/** @type {Promise<[WebAssembly.Module, string]> | undefined} */
let unpacking;

export const hasWorkers = document.getElementById("packed-module") !== null;

/** @param {string} id That of an element which holds gzip in base64. @returns {Promise<ArrayBuffer>} */
function unpack(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; ++at) bytes[at] = text.charCodeAt(at);
  const gunzip = new (Reflect.get(globalThis, "DecompressionStream"))("gzip");
  return new Response(new Response(bytes).body?.pipeThrough(gunzip)).arrayBuffer();
}

/** @returns {Promise<[WebAssembly.Module, string]>} The module, and the address of the script. */
function unpackBoth() {
  return Promise.all([
    unpack("packed-module").then((bytes) => WebAssembly.compile(bytes)),
    unpack("packed-worker").then((bytes) => URL.createObjectURL(new Blob([bytes], { type: "text/javascript" }))),
  ]);
}

/**
 * A job cannot be interrupted, so `signal` ends its Worker.
 * @param {string} kind @param {string | Blob} request @param {AbortSignal} signal
 * @returns {Promise<any>} The answer.
 */
export async function askWorker(kind, request, signal) {
  const [module, script] = await (unpacking ??= unpackBoth());
  if (signal.aborted) throw signal.reason;
  const worker = idle.pop() ?? new Worker(script);
  let reusable = false;
  try {
    /** @type {{answer: object, spent: boolean}} */
    const { answer, spent } = await new Promise((resolve, reject) => {
      worker.onmessage = (event) => resolve(event.data);
      worker.onerror = worker.onmessageerror = signal.onabort = reject;
      worker.postMessage({ module, kind, request });
    });
    reusable = !spent && idle.length < MOST_IDLE;
    return answer;
  } finally {
    if (reusable) idle.push(worker);
    else worker.terminate();
  }
}
