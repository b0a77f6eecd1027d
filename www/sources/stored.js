/** Holds the labels that `auto`, or another search, left in an exported result. A new search might give other ones. */

/** @import { Clustering, Options } from "../base/types.js" */
/** @import { State } from "../state/state.js" */

import { resultOf } from "../state/link.js";

export class Stored {
  /** Changes whenever the held result does, so that caches can notice. */
  key = 0;
  /** @type {{ problem: string, result: Clustering } | undefined} */
  #held;

  /**
   * @param {State} state
   * @param {Clustering} result
   */
  hold(state, result) {
    this.#held = { problem: resultOf(state), result };
    this.key++;
  }

  drop() {
    this.#held = undefined;
    this.key++;
  }

  /** @param {State} state */
  heldFor(state) {
    return this.#held?.problem === resultOf(state) ? this.#held.result : undefined;
  }

  /**
   * @param {State} state
   * @param {Options} options
   */
  resultFor(state, options) {
    const held = this.heldFor(state);
    return held?.method === options.method ? held : undefined;
  }
}
