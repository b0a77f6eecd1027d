/** Redraws the page when the state changes, and cancels work that the change has made useless. */

/** @import { Notices } from "./notices.js" */

/**
 * An update gets this long to finish before the next one cancels it. Otherwise a dragged slider could cancel every
 * update, and nothing would be drawn.
 */
const FRAME_MS = 35;
/** When an update takes longer than this, the results that it will replace fade. */
const SLOW_MS = 150;
const RESULTS = "main :is([role=img], .result)";

/** Pauses long work, so that the browser can handle input. */
export const turn = () => new Promise((resolve) => setTimeout(resolve));

/**
 * Caches one piece of work. The same inputs give the same promise, and other inputs cancel the work and start again.
 * @template Value
 */
export class Slot {
  /** @type {{ key: string, controller: AbortController, promise: Promise<Value>, done?: boolean } | undefined} */
  #entry;

  /**
   * @param {unknown} inputs compared as JSON
   * @param {(signal: AbortSignal) => Promise<Value>} work
   */
  run(inputs, work) {
    const key = JSON.stringify(inputs);
    if (this.#entry?.key === key) return this.#entry.promise;
    this.stop();
    const controller = new AbortController();
    const entry = { key, controller, promise: work(controller.signal), done: false };
    this.#entry = entry;
    entry.promise.then(
      () => Object.assign(entry, { done: true }),
      () => this.#entry === entry && this.stop(),
    );
    return entry.promise;
  }

  /** Cancels the work unless it is finished. */
  stop() {
    if (this.#entry?.done) return;
    this.#entry?.controller.abort();
    this.#entry = undefined;
  }
}

export class Runner {
  /** @type {Slot<any>[]} */
  #slots = [];
  /** @type {{ controller: AbortController, since: number } | undefined} */
  #running;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #waiting;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #fading;
  /** @type {Set<AbortController>} */
  #errands = new Set();
  #outcome = "done";
  #update;
  #notices;

  /**
   * @param {(signal: AbortSignal) => Promise<void>} update draws the present state
   * @param {Notices} notices
   */
  constructor(update, notices) {
    this.#update = update;
    this.#notices = notices;
  }

  slot() {
    this.#slots.push(new Slot());
    return this.#slots[this.#slots.length - 1];
  }

  request() {
    const wait = this.#running ? this.#running.since + FRAME_MS - performance.now() : 0;
    if (wait > 0) this.#waiting ??= setTimeout(() => this.#begin(), wait);
    else this.#begin();
  }

  /**
   * Does work that the user has asked for. It goes on through any change of the state, and only Cancel ends it.
   * @template Value
   * @param {(signal: AbortSignal) => Promise<Value>} work
   */
  async errand(work) {
    const controller = new AbortController();
    this.#errands.add(controller);
    this.#showBusy();
    try {
      return await work(controller.signal);
    } finally {
      this.#errands.delete(controller);
      this.#showBusy();
    }
  }

  /** @returns {boolean} whether there were any */
  cancelErrands() {
    for (const controller of this.#errands) controller.abort();
    return this.#errands.size > 0;
  }

  #showBusy() {
    const isBusy = !!this.#running || this.#errands.size > 0;
    this.#notices.working(isBusy);
    document.documentElement.dataset.state = isBusy ? "running" : this.#outcome;
  }

  /**
   * Stops all work, and leaves the figures marked as out of date.
   * @param {"done" | "error"} outcome
   */
  halt(outcome) {
    this.#drop();
    for (const slot of this.#slots) slot.stop();
    this.#settle(outcome, true);
  }

  /** Ends the slots of a chapter that is closing. */
  forget() {
    for (const slot of this.#slots.splice(0)) slot.stop();
  }

  #drop() {
    clearTimeout(this.#waiting);
    this.#running?.controller.abort();
    [this.#waiting, this.#running] = [undefined, undefined];
  }

  #start() {
    this.#drop();
    const controller = new AbortController();
    this.#running = { controller, since: performance.now() };
    this.#showBusy();
    // Each element removes this class when it shows its new result.
    for (const shown of document.querySelectorAll(RESULTS)) shown.classList.add("old");
    this.#fading ??= setTimeout(() => document.documentElement.toggleAttribute("data-slow", true), SLOW_MS);
    return controller;
  }

  async #begin() {
    const controller = this.#start();
    try {
      await this.#update(controller.signal);
    } catch (error) {
      if (controller.signal.aborted) return;
      if (this.#waiting === undefined) {
        const { message, detail, action, waiting } = /** @type {any} */ (error);
        this.halt(waiting ? "done" : "error");
        this.#notices.tell(message, { error: !waiting, detail, action });
        return;
      }
    }
    if (controller.signal.aborted) return;
    if (this.#waiting !== undefined) this.#begin();
    else this.#settle("done", false);
  }

  /**
   * @param {"done" | "error"} outcome
   * @param {boolean} stale
   */
  #settle(outcome, stale) {
    clearTimeout(this.#fading);
    [this.#running, this.#fading] = [undefined, undefined];
    document.documentElement.removeAttribute("data-slow");
    for (const shown of document.querySelectorAll(".old")) shown.classList.remove("old");
    document.documentElement.toggleAttribute("data-stale", stale);
    this.#outcome = outcome;
    this.#showBusy();
  }
}
