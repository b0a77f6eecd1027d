/** Messages to the user, and the progress of long work. */

/** @import { Action } from "../base/errors.js" */

import { button, fill, h } from "./dom.js";

/** Work shorter than this shows no progress bar, which would only flicker. */
const PATIENCE_MS = 250;
const MOST_NOTICES = 4;

export class Notices {
  #list = h("div", { class: "notice-list", "aria-live": "polite" });
  #bar = h("progress", { max: 1, "aria-label": "Progress" });
  /** The time so far. It keeps counting through a long step, in which the bar cannot move. */
  #clock = h("span", { class: "clock" });
  #working;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {() => void} cancel */
  constructor(cancel) {
    this.#working = h(
      "div",
      { class: "notice working", hidden: true },
      "Working",
      this.#bar,
      this.#clock,
      button("Cancel", cancel),
    );
    this.element = h("section", { class: "notices", "aria-label": "Notices" }, this.#list, this.#working);
  }

  /**
   * @param {string} message
   * @param {{ error?: boolean, brief?: boolean, action?: Action, detail?: string }} [options] a `brief` notice closes by itself
   */
  tell(message, { error, brief, action, detail } = {}) {
    for (const old of this.#list.children) if (old.firstChild?.firstChild?.textContent === message) old.remove();
    const notice = h("div", { class: error ? "notice error" : "notice", role: error ? "alert" : "status" });
    const act = () => {
      notice.remove();
      action?.run();
    };
    fill(
      notice,
      h("p", {}, message, detail && h("code", {}, detail)),
      action && button(action.label, act, { class: "primary" }),
      button("×", () => notice.remove(), { class: "quiet", "aria-label": "Dismiss" }),
    );
    this.#list.append(notice);
    if (this.#list.children.length > MOST_NOTICES) this.#list.firstChild?.remove();
    if (brief) setTimeout(() => notice.remove(), 3000);
  }

  /** Runs something that the user asked for, and tells them if it fails. @param {() => unknown} action */
  async attempt(action) {
    try {
      await action();
    } catch (error) {
      this.tell(Object(error).message, { error: true });
    }
  }

  clear() {
    fill(this.#list);
  }

  /** @param {boolean} busy */
  working(busy) {
    if (busy) this.#timer ??= setTimeout(() => this.#tick(performance.now() - PATIENCE_MS), PATIENCE_MS);
    else {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      this.#working.hidden = true;
      this.progress(0);
    }
  }

  /** @param {number} start when the work began */
  #tick(start) {
    const seconds = Math.floor((performance.now() - start) / 1000);
    [this.#working.hidden, this.#clock.hidden, this.#clock.textContent] = [false, seconds < 2, `${seconds} s`];
    this.#timer = setTimeout(() => this.#tick(start), 500);
  }

  /** At a share of 0 the bar shows only that work is going on. @param {number} share */
  progress(share) {
    if (share > 0) this.#bar.value = share;
    else this.#bar.removeAttribute("value");
  }
}
