// @ts-check
// The user's programs are kept in this browser, and shared in a link's fragment, which no server is
// sent. Each has a key of its own, so two tabs never write one list.

/**
 * `files` are programs for `.use` that came with it, by names such as "add.urm". `exercise` is the
 * handout of the exercise that it is an answer to.
 * @typedef {{name: string, program: string, inputs: string, formula: string,
 *   files: Record<string, string>, exercise?: string}} Work
 * @typedef {"localStorage" | "sessionStorage"} Store
 */

const PROGRAM_KEY = "urm-spec program ";
const OPEN_KEY = "urm-spec open";
const FILE_FIELD = "file:";
// Earlier releases had these two places for work, and no list.
const SLOTS = [["urm-spec earlier", "my-earlier-program"], ["urm-spec present", "my-program"]];

/**
 * What the browser refused to keep. It lasts as long as the page.
 * @type {Map<string, Work>}
 */
const unkept = new Map();

/**
 * A browser may have no storage, or refuse any use of it. Then this gives null.
 * @template Result
 * @param {(storage: Storage) => Result} use @param {Store} [store] @returns {?Result}
 */
function inStorage(use, store = "localStorage") {
  try {
    return use(window[store]);
  } catch {
    return null;
  }
}

/** @param {Record<string, string>} files @returns {Record<string, string>} */
export const fileFields = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [FILE_FIELD + name, text]));

/** @param {Work} work @returns {string} */
const pack = ({ name, program, inputs, formula, files, exercise }) =>
  new URLSearchParams({ program, inputs, formula, name, ...fileFields(files), ...(exercise ? { exercise } : {}) }).toString();

/** @param {?string} packed @returns {?Work} */
function unpack(packed) {
  const fields = new URLSearchParams(packed ?? "");
  /** @type {Work} */
  const work = { name: "", program: "", inputs: "", formula: "", files: {} };
  fields.forEach((text, key) => {
    if (key === "name" || key === "program" || key === "inputs" || key === "formula" || key === "exercise") {
      work[key] = text;
    } else if (key.startsWith(FILE_FIELD)) {
      work.files[key.slice(FILE_FIELD.length)] = text;
    }
  });
  return fields.has("program") ? work : null;
}

/** @returns {string[]} */
export function keptNames() {
  const keys = inStorage(Object.keys) ?? [];
  const names = keys.filter((key) => key.startsWith(PROGRAM_KEY)).map((key) => key.slice(PROGRAM_KEY.length));
  return [...new Set([...names, ...unkept.keys()])].sort((one, other) => one.localeCompare(other, "en", { numeric: true }));
}

/** @param {string} name @returns {?Work} */
export const kept = (name) => unkept.get(name) ?? unpack(inStorage((storage) => storage.getItem(PROGRAM_KEY + name)));

/** @returns {boolean} */
export const isAllKept = () => unkept.size === 0;

/** @param {Work} work @returns {void} */
export function keep(work) {
  unkept.set(work.name, work);
  inStorage((storage) => {
    storage.setItem(PROGRAM_KEY + work.name, pack(work));
    unkept.delete(work.name);
  });
}

/** @param {string} name @returns {void} */
export function discard(name) {
  unkept.delete(name);
  inStorage((storage) => storage.removeItem(PROGRAM_KEY + name));
}

/** @param {string} wish @returns {string} */
export function freeName(wish) {
  let name = wish;
  for (let count = 2; kept(name); count++) {
    name = `${wish}-${count}`;
  }
  return name;
}

/**
 * Adds it to the list, under another name if its own is taken. What is there already is not added twice.
 * @param {Work} work @returns {Work}
 */
export function add(work) {
  const same = keptNames().filter((name) => name.startsWith(work.name)).map(kept)
    .find((each) => each && pack({ ...each, name: work.name }) === pack(work) &&
      /^(-\d+)?$/.test(each.name.slice(work.name.length)));
  const added = same ?? { ...work, name: freeName(work.name) };
  keep(added);
  return added;
}

/**
 * Notes what is open, for a reload of this tab and for the next new tab.
 * @param {Work} work @param {boolean} own Whether it is in the list. @returns {void}
 */
export function noteOpen(work, own) {
  inStorage((storage) => storage.setItem(OPEN_KEY, `own=${own}&${pack(work)}`), "sessionStorage");
  inStorage((storage) => storage.setItem(OPEN_KEY, `own=${own}&${pack(own ? { ...work, program: "", files: {} } : work)}`));
}

/**
 * Moves an earlier release's work into the list, and returns what was open then.
 * @returns {?Work}
 */
function carryOver() {
  let last = null;
  for (const [key, name] of SLOTS) {
    const work = unpack(inStorage((storage) => storage.getItem(key)));
    last = work ? add({ ...work, name }) : last;
    if (isAllKept()) {
      inStorage((storage) => storage.removeItem(key));
    }
  }
  return last;
}

/** @returns {?{work: Work, own: boolean}} */
export function lastOpen() {
  const carried = carryOver();
  if (carried) {
    return { work: carried, own: true };
  }
  const inTab = inStorage((storage) => storage.getItem(OPEN_KEY), "sessionStorage");
  const packed = inTab ?? inStorage((storage) => storage.getItem(OPEN_KEY));
  const own = packed?.startsWith("own=true") ?? false;
  const noted = unpack(packed);
  const work = noted && own && !inTab ? kept(noted.name) : noted;
  return work && { work, own };
}

const address = () => location.href.split("#")[0];

/** @param {Work} work @returns {string} */
export const linkTo = (work) => `${address()}#${pack(work)}`;

/**
 * The work in the page's address, which then loses it, so that a reload keeps later edits.
 * @returns {?Work}
 */
export function takeLinked() {
  const work = unpack(location.hash.slice(1));
  if (work) {
    history.replaceState(null, "", address());
  }
  return work;
}
