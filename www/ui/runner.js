/** Keeps what is drawn in step with the state, and drops stale work. */

/** @import { Notices } from "./notices.js" */

/**
 * An update this young may finish before the next begins. Were each one dropped at once, a
 * dragged slider could outrun them all and nothing would be drawn.
 */
const FRAME_MS = 35;
/** After this long, what is about to be replaced fades. */
const SLOW_MS = 150;
const RESULTS = "main :is(canvas, .chart-holder, .scores, .caption)";

/** Lets the browser hear input before long work goes on. */
export const turn = () => new Promise((resolve) => setTimeout(resolve));

/**
 * One piece of work, kept for as long as its inputs stay the same.
 * @template Value
 */
export class Slot {
  /** @type {{ key: string, controller: AbortController, promise: Promise<Value>, done?: boolean } | undefined} */
  #entry;

  /**
   * @param {unknown} inputs anything that JSON can spell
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

  /** Drops the work unless it is finished. */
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
   * Does other work in place of an update. A request must follow it.
   * @template Value
   * @param {(signal: AbortSignal) => Promise<Value>} work
   */
  meanwhile(work) {
    return work(this.#start().signal);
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
    document.documentElement.dataset.state = "running";
    this.#notices.working(true);
    // Each takes the mark off when it shows its new result.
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
    this.#notices.working(false);
    for (const shown of document.querySelectorAll(".old")) shown.classList.remove("old");
    document.documentElement.toggleAttribute("data-stale", stale);
    document.documentElement.dataset.state = outcome;
  }
}
