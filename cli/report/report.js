// @ts-check
// The report's timeline. Each window is a row of moments: its guesses are made, then checked in
// order, and then it retires or is squashed. The page is drawn afresh from the present moment.
// The playground shows the same timeline, with this same module.

/**
 * The Jump, the guess, the two values, and the guesses left out.
 * @typedef {[number, boolean, string, string, number]} PackedGuess
 * Its ways are the one where it falls through, and the one where it jumps.
 * @typedef {{text: string, row: string, registers: string[], ways: {to: string, edge: string}[]}} Jump
 * @typedef {{number: number, firstStep: number, entry: string, steps: number, retired: number,
 *   squashed: number, overlapped: boolean, wrong: ?number, guesses: PackedGuess[]}} GuessWindow
 * @typedef {{jumps: Record<number, Jump>, allWindows: number, windows: GuessWindow[]}} Timeline
 * @typedef {{window: number, kind: "guess" | "check" | "end", guess: number}} Moment
 * @typedef {"ahead" | "flight" | "right" | "wrong" | "squashed"} State
 */

const PLAY_MILLISECONDS = 600;

/** @type {Document | ShadowRoot} */
let root = document;
/** @type {Timeline} */
let timeline;
/** @type {Moment[]} */
let moments = [];
let position = 0;
/** @type {number | undefined} */
let player;

/** @param {string} id @returns {HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (root.getElementById(id));
const slider = () => /** @type {HTMLInputElement} */ (part("position"));

/** @param {number} count @param {string} one @param {string} many @returns {string} */
const counted = (count, one, many) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** @param {Element} parent @param {string} tag @param {string} text @param {string} [style] @returns {HTMLElement} */
function add(parent, tag, text, style = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = style;
  return element;
}

/** @param {PackedGuess} packed */
function unpack([at, taken, left, right, omitted]) {
  const { text, row, registers: [m, n], ways } = timeline.jumps[at];
  /** @param {boolean} equal @returns {string} */
  const test = (equal) => `${m} ${equal ? "=" : "≠"} ${n}`;
  /** @param {boolean} equal @returns {string} */
  const next = (equal) => ways[Number(equal)].to;
  return { row, ways, m, n, taken, left, right, omitted, test, next, text };
}

/** @param {Moment} now @param {number} index @returns {State} */
function stateOf(now, index) {
  if (now.kind === "guess") {
    return index <= now.guess ? "flight" : "ahead";
  }
  if (index > now.guess) {
    return now.kind === "end" ? "squashed" : "flight";
  }
  return index === timeline.windows[now.window].wrong ? "wrong" : "right";
}

/** @param {Moment} now @returns {string} */
function sentence(now) {
  const shown = timeline.windows[now.window];
  const guess = unpack(shown.guesses[now.guess]);
  if (now.kind === "guess") {
    return `Guess: at ${guess.text} the predictor says ${guess.test(guess.taken)}, so the run ` +
      `goes on at ${guess.next(guess.taken)} under a lock.`;
  }
  if (now.kind === "check") {
    return `Check: at ${guess.text}, ${guess.m} was ${guess.left} and ${guess.n} was ` +
      `${guess.right}. The guess was ` +
      (now.guess === shown.wrong ? "wrong, and its lock can never open." : "right, and its lock opens.");
  }
  if (shown.wrong === null) {
    return `Retire: every lock is open, so ${counted(shown.steps, "step is", "steps are")} done ` +
      `for good.${shown.overlapped ? " The next window has been filling meanwhile." : ""}`;
  }
  return `Squash: all work after the wrong guess is dropped, with ` +
    `${counted(shown.squashed, "later guess", "later guesses")}. The run starts again at ` +
    `${guess.next(!guess.taken)}, knowing that ${guess.test(!guess.taken)}.`;
}

/**
 * The squashed guesses that are left out.
 * @param {GuessWindow} shown @returns {number}
 */
const omittedBehind = (shown) =>
  shown.wrong === null ? 0 : shown.squashed - (shown.guesses.length - shown.wrong - 1);

/** @param {Moment} now @returns {void} */
function drawGuesses(now) {
  const shown = timeline.windows[now.window];
  const verdicts = { ahead: "", flight: "in flight", right: "right", wrong: "wrong", squashed: "squashed" };
  const body = part("guesses");
  /** @param {number} count @returns {void} */
  const gap = (count) => {
    if (count > 0) {
      add(add(body, "tr", "", "ahead"), "td", `… ${counted(count, "more guess", "more guesses")}`)
        .setAttribute("colspan", "4");
    }
  };
  body.replaceChildren();
  shown.guesses.map(unpack).forEach((guess, index) => {
    const state = stateOf(now, index);
    gap(guess.omitted);
    const row = add(body, "tr", "", state === "ahead" || state === "squashed" ? state : "");
    row.classList.toggle("now", index === now.guess);
    add(row, "td", guess.text);
    add(row, "td", state === "ahead" ? "" : guess.test(guess.taken));
    add(row, "td", state === "ahead" ? "" : `${guess.left} : ${guess.right}`);
    add(row, "td", verdicts[state], state);
  });
  gap(omittedBehind(shown));
}

/** @param {Moment} now @returns {void} */
function drawLocks(now) {
  const shown = timeline.windows[now.window];
  let inner = part("locks");
  let stores = 0;
  let end = "";
  /** @param {State} state @param {string} text @returns {void} */
  const nest = (state, text) => {
    inner = add(inner, "div", "", `lock ${state}`);
    add(inner, "span", text);
  };
  inner.replaceChildren();
  shown.guesses.map(unpack).forEach((guess, index) => {
    const state = stateOf(now, index);
    if (state === "ahead") {
      return;
    }
    if (guess.omitted > 0) {
      nest(state === "flight" ? state : "right", `… ${counted(guess.omitted, "more lock", "more locks")}`);
    }
    stores += guess.omitted + 1;
    nest(state, `${state === "right" ? "unlock" : "lock"} ${guess.taken ? "Eq" : "Neq"} ` +
      `(triple s${stores} ${guess.m} ${guess.n} : T)`);
    end = `${guess.next(guess.taken)} s${stores}`;
  });
  const last = stateOf(now, shown.guesses.length - 1);
  if (last !== "ahead" && omittedBehind(shown) > 0) {
    nest(last, `… ${counted(omittedBehind(shown), "more lock", "more locks")}`);
    end = "…";
  }
  const dropped = now.kind === "end" && shown.wrong !== null;
  add(add(inner, "div", "", dropped ? "squashed" : "body"), "span",
    `step P ${shown.entry} s0 ${end}`);
}

/** @param {number} window @returns {number} */
const startOf = (window) => moments.findIndex((each) => each.window === window);

/** @returns {number} */
const nextSquash = () => moments.findIndex((each, index) =>
  index > position && each.kind === "end" && timeline.windows[each.window].wrong !== null);

/**
 * Where each button leads, or -1.
 * @type {Record<string, () => number>}
 */
const moves = {
  "previous-window": () => startOf(moments[position].window - 1),
  "back": () => position - 1,
  "step": () => (position + 1 < moments.length ? position + 1 : -1),
  "next-window": () => startOf(moments[position].window + 1),
  "next-squash": nextSquash,
};

/** @param {number} target @returns {void} */
function show(target) {
  position = target < 0 ? position : target;
  const now = moments[position];
  const shown = timeline.windows[now.window];
  const guess = unpack(shown.guesses[now.guess]);
  const taken = guess.taken !== (now.kind === "end" && shown.wrong !== null);
  root.querySelectorAll(".now").forEach((each) => each.classList.remove("now"));
  for (const id of [guess.row, guess.ways[Number(taken)].edge, `window-${now.window}`]) {
    root.getElementById(id)?.classList.add("now");
  }
  slider().value = String(position);
  part("event").textContent = sentence(now);
  part("window-name").textContent = `Window ${shown.number.toLocaleString("en")} of ` +
    `${timeline.allWindows.toLocaleString("en")}, from step ${(shown.firstStep + 1).toLocaleString("en")}`;
  drawGuesses(now);
  drawLocks(now);
  // A page that grew shorter would scroll, and move the buttons from under the pointer.
  part("player").style.minHeight = `${part("player").offsetHeight}px`;
  for (const [id, move] of Object.entries(moves)) {
    part(id).toggleAttribute("disabled", move() < 0);
  }
}

/** @param {boolean} playing @returns {void} */
function play(playing) {
  clearInterval(player);
  player = playing
    ? setInterval(() => (moves.step() < 0 ? play(false) : show(position + 1)), PLAY_MILLISECONDS)
    : undefined;
  part("play").textContent = playing ? "Pause" : "Play";
}

/** @returns {void} */
function drawStrip() {
  /** @param {GuessWindow} each @returns {number} */
  const size = (each) => Math.log2(1 + each.retired + each.squashed);
  const largest = Math.max(...timeline.windows.map(size));
  timeline.windows.forEach((each, index) => {
    const bar = add(part("strip"), "button", "", each.wrong === null ? "" : "squashes");
    bar.id = `window-${index}`;
    bar.tabIndex = -1;
    bar.title = `Window ${each.number}: ${counted(each.retired, "guess", "guesses")} retired, ` +
      `${each.squashed} squashed`;
    bar.style.height = `${(100 * size(each)) / largest}%`;
    bar.classList.toggle("after-gap", index > 0 && timeline.windows[index - 1].number + 1 < each.number);
    bar.addEventListener("click", () => show(startOf(index)));
  });
  part("legend").textContent =
    "One bar a window, taller for more guesses. A red, striped one ends in a squash." +
    (timeline.windows.length < timeline.allWindows
      ? ` Shown are ${timeline.windows.length} of ${timeline.allWindows.toLocaleString("en")}: ` +
        "the first, some later squashes, and the last."
      : "");
}

/** @param {GuessWindow} each @param {number} window @returns {Moment[]} */
function momentsOf(each, window) {
  const last = each.wrong ?? each.guesses.length - 1;
  /** @param {Moment["kind"]} kind @param {number} length @returns {Moment[]} */
  const row = (kind, length) => Array.from({ length }, (_, guess) => ({ window, kind, guess }));
  return [...row("guess", each.guesses.length), ...row("check", last + 1), { window, kind: "end", guess: last }];
}

/**
 * Goes to the next moment or the last, for a right or a left arrow.
 * @param {KeyboardEvent} event @returns {void}
 */
export function stepReport({ key, altKey, metaKey }) {
  const move = { ArrowLeft: moves.back, ArrowRight: moves.step }[key];
  if (move && moments.length > 0 && root.activeElement !== slider() && !altKey && !metaKey) {
    show(move());
  }
}

/** @returns {void} */
export function stopReport() {
  clearInterval(player);
  player = undefined;
  moments = [];
}

/**
 * Brings the report that `holder` has to life, in place of any other.
 * @param {Document | ShadowRoot} holder @returns {void}
 */
export function startReport(holder) {
  stopReport();
  root = holder;
  timeline = JSON.parse(part("data").textContent ?? "");
  moments = timeline.windows.flatMap(momentsOf);
  // Graphviz's points become pixels, so labels have their stated size. A wide graph shrinks a little,
  // and then scrolls.
  const picture = root.querySelector("svg");
  picture?.style.setProperty("width", `${picture.viewBox.baseVal.width}px`);
  picture?.style.setProperty("min-width", `${0.9 * picture.viewBox.baseVal.width}px`);
  part(moments.length > 0 ? "player" : "no-guess").hidden = false;
  if (moments.length === 0) {
    return;
  }
  drawStrip();
  for (const [id, move] of Object.entries(moves)) {
    part(id).addEventListener("click", () => show(move()));
  }
  part("play").addEventListener("click", () => {
    show(player === undefined && moves.step() < 0 ? 0 : position);
    play(player === undefined);
  });
  slider().max = String(moments.length - 1);
  slider().addEventListener("input", () => show(slider().valueAsNumber));
  show(0);
}
