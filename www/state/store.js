/** Holds the present state, and keeps it in step with the address bar and the browser's history. */

/** @import { Outline, State } from "./state.js" */

import { forgetClusters, OUTDATED, problemOf, readLink, resultOf, writeLink } from "./link.js";
import { fieldsOf } from "./state.js";

/** Safari refuses more than 100 changes of history in 30 seconds. */
const WRITE_EVERY_MS = 320;
/** Changes of the same fields this close together count as one gesture, which the Back button undoes as a whole. */
const GESTURE_MS = 700;

/** @typedef {{ fromLink: boolean, notices: string[], left?: State }} Cause `left` is the state whose edits were just put aside */

/** @template {State} [Own=State] the state of the chapter that uses it */
export class Store {
  /** @type {(state: State, cause: Cause) => void} */
  onChange = () => {};
  #gesture = { names: "", at: 0 };
  #writtenAt = -WRITE_EVERY_MS;
  #newStep = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @type {Map<string, State>} the last state of each result that the reader has left, with its names and edits */
  #left = new Map();

  #home;
  #steps;

  /**
   * @param {object} setup
   * @param {Outline[]} setup.chapters
   * @param {string} [setup.home] the link that an empty fragment stands for
   * @param {boolean} [setup.steps] whether changes add to the history. In a frame they would add to the host page's.
   */
  constructor({ chapters, home = "", steps = false }) {
    this.chapters = chapters;
    this.#home = home;
    this.#steps = steps;
    this.state = /** @type {Own} */ (this.stateOf(""));
  }

  /** The state that a link's fragment stands for. @param {string} fragment */
  stateOf(fragment) {
    return readLink(fragment, this.chapters).state;
  }

  start() {
    addEventListener("hashchange", () => this.#follow(location.hash));
    this.#follow(location.hash);
  }

  /**
   * @param {Partial<Own> | State} changes or the whole state of another chapter
   * @param {{ step?: boolean, exact?: boolean }} [options] `step` gives the change its own entry in the history, however soon
   *   it follows another. `exact` says that its names and edits are those of its own result
   */
  set(changes, { step = false, exact = false } = {}) {
    const next = { ...this.state, ...changes };
    if (writeLink(next) === writeLink(this.state)) return;
    const left = this.#rebind(next, exact);
    const gesture = { names: Object.keys(changes).join(), at: performance.now() };
    const isNew = step || gesture.names !== this.#gesture.names || gesture.at - this.#gesture.at > GESTURE_MS;
    if (isNew && this.#timer !== undefined) this.#write();
    this.#newStep ||= isNew;
    this.#gesture = gesture;
    this.state = next;
    this.#writeSoon();
    this.onChange(next, { fromLink: false, notices: [], left });
  }

  /** The latest state of the result that this state asks for. @param {Own} state @returns {Own} */
  latest(state) {
    if (resultOf(state) === resultOf(this.state)) return this.state;
    return /** @type {Own} */ (this.#left.get(resultOf(state)) ?? state);
  }

  /**
   * Changes the state of one result, though the reader may have left that result since.
   * @param {Own} state
   * @param {Partial<Own>} changes
   * @param {{ step?: boolean }} [options]
   */
  setFor(state, changes, options) {
    if (this.latest(state) === this.state) this.set(changes, options);
    else this.#left.set(resultOf(state), { ...this.latest(state), ...changes });
  }

  /** The last state in which the reader edited the clusters of these points. @param {string} fingerprint */
  workOn(fingerprint) {
    const states = [...this.#left.values(), this.state];
    return states.findLast((state) => state.fingerprint === fingerprint && Reflect.get(state, "edits"));
  }

  /** Keeps the present state's edits, for when the reader returns to its result. */
  #putAside() {
    this.#left.delete(resultOf(this.state));
    this.#left.set(resultOf(this.state), this.state);
  }

  /**
   * If the next state asks for another result, it gets the names and edits that were made on that one, and no others.
   * @type {(next: State, exact: boolean) => State | undefined} the present state, if its edits go out of sight
   */
  #rebind(next, exact) {
    const before = this.state;
    if (![before, next].some(({ chapter }) => chapter.keepsWork) || problemOf(before) === problemOf(next))
      return undefined;
    this.#putAside();
    const known = this.#left.get(resultOf(next)) ?? {};
    for (const [name, field] of Object.entries(exact ? {} : fieldsOf(next.chapter))) {
      if (field.isBound && [field.default, Reflect.get(before, name)].includes(Reflect.get(next, name)))
        Reflect.set(next, name, Reflect.get(known, name) ?? field.default);
    }
    const isHidden = before.chapter === next.chapter && Reflect.get(before, "edits") && !Reflect.get(next, "edits");
    return isHidden ? before : undefined;
  }

  /**
   * Corrects the state without telling `onChange`, and without a new entry in the history.
   * @param {Partial<Own>} changes
   */
  mend(changes) {
    this.state = { ...this.state, ...changes };
    this.#writeSoon();
  }

  /** @param {string} fragment */
  #follow(fragment) {
    clearTimeout(this.#timer);
    [this.#timer, this.#newStep, this.#gesture.names] = [undefined, false, ""];
    const { state, notices, isOutdated } = readLink(fragment || this.#home, this.chapters);
    this.#putAside();
    const forgotten = isOutdated ? forgetClusters(state) : undefined;
    this.state = /** @type {Own} */ ({ ...state, ...forgotten?.changes });
    if (forgotten) notices.push(OUTDATED, ...forgotten.notices);
    this.onChange(this.state, { fromLink: true, notices });
  }

  #writeSoon() {
    const wait = this.#writtenAt + WRITE_EVERY_MS - performance.now();
    if (wait <= 0 || this.#newStep) this.#write();
    else this.#timer ??= setTimeout(() => this.#write(), wait);
  }

  #write() {
    clearTimeout(this.#timer);
    try {
      history[this.#newStep && this.#steps ? "pushState" : "replaceState"](
        null,
        "",
        location.href.split("#")[0] + writeLink(this.state),
      );
    } catch {
      // A sandbox may forbid this. That does no harm: the state is kept here, and "Copy link" does not need the address bar.
    }
    [this.#timer, this.#newStep, this.#writtenAt] = [undefined, false, performance.now()];
  }
}
