/** The present state, kept in step with the address bar and the browser's history. */

/** @import { State } from "./fields.js" */

import { OUTDATED, readLink, writeLink } from "./link.js";

/** Safari refuses more than 100 changes of history in 30 seconds. */
const WRITE_EVERY_MS = 320;
/** Changes of the same fields this close together are one gesture, and one step for Back. */
const GESTURE_MS = 700;

/** @typedef {{ fromLink: boolean, notices: string[] }} Cause */

export class Store {
  /** @type {(state: State, cause: Cause) => void} */
  onChange = () => {};
  state = readLink("").state;
  #gesture = { names: "", at: 0 };
  #writtenAt = -WRITE_EVERY_MS;
  #newStep = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  #home;
  #steps;

  /**
   * @param {object} setup
   * @param {string} setup.home the link that an empty fragment stands for
   * @param {boolean} setup.steps whether changes are steps for Back; in a frame they would be steps of the host's
   */
  constructor({ home, steps }) {
    this.#home = home;
    this.#steps = steps;
  }

  start() {
    addEventListener("hashchange", () => this.#follow(location.hash));
    this.#follow(location.hash);
  }

  /**
   * @param {Partial<State>} changes
   * @param {{ step?: boolean }} [options] `step`: it is a step of its own for Back, however soon it follows another
   */
  set(changes, { step = false } = {}) {
    const next = { ...this.state, ...changes };
    if (writeLink(next) === writeLink(this.state)) return;
    const gesture = { names: Object.keys(changes).join(), at: performance.now() };
    const isNew = step || gesture.names !== this.#gesture.names || gesture.at - this.#gesture.at > GESTURE_MS;
    if (isNew && this.#timer !== undefined) this.#write();
    this.#newStep ||= isNew;
    this.#gesture = gesture;
    this.state = next;
    this.#writeSoon();
    this.onChange(next, { fromLink: false, notices: [] });
  }

  /**
   * Changes a state that cannot stand, and adds no step to the history.
   * @param {Partial<State>} changes
   */
  mend(changes) {
    this.state = { ...this.state, ...changes };
    this.#writeSoon();
  }

  /** @param {string} fragment */
  #follow(fragment) {
    clearTimeout(this.#timer);
    [this.#timer, this.#newStep, this.#gesture.names] = [undefined, false, ""];
    const { state, notices, isOutdated } = readLink(fragment || this.#home);
    this.state = state;
    this.onChange(state, { fromLink: true, notices: isOutdated ? [...notices, OUTDATED] : notices });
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
      // A sandbox may forbid it. The state lives here, and "Copy link" does not need the address bar.
    }
    [this.#timer, this.#newStep, this.#writtenAt] = [undefined, false, performance.now()];
  }
}
