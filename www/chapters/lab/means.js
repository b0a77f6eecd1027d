/** Computes the mean of each rate over further seeds, so that one lucky data set does not mislead. */

/** @import { State } from "./outline.js" */
/** @import { Model, Options } from "../../base/types.js" */
/** @import { Pool } from "../../workers/pool.js" */
/** @import { Means, Source } from "../../workers/types.js" */
/** @import { App } from "../../ui/types.js" */

import { isAbort } from "../../base/errors.js";
import { counted } from "../../base/format.js";
import { button, fill, h } from "../../ui/dom.js";

const DRAWS = 100;
/** The draws start after this pause, so that a slider that is still moving has the workers to itself. */
const REST_MS = 120;
/** A worker runs draws for this long at a time, so that it is soon free when a slider moves. */
const TURN_MS = 8;
/** Above this number of points squared times their dimension, the draws take many seconds and wait for a click. */
const UNASKED_WORK = 1e7;

/**
 * @param {Pool} pool
 * @param {Model} model
 * @param {Options} options
 * @param {AbortSignal} signal
 * @param {(means: Means) => void} show called as the draws come in
 */
async function fillMeans(pool, model, options, signal, show) {
  await new Promise((resolve) => setTimeout(resolve, REST_MS));
  const seeds = Uint32Array.from({ length: DRAWS }, (_, k) => (model.seed ?? 0) + 1 + k);
  const call = { signal, background: true };
  /** @type {import("../../base/types.js").Metrics[]} */
  const trials = [];
  while (trials.length < DRAWS) {
    trials.push(...(await pool.run("trials", [model, options, seeds.slice(trials.length), TURN_MS], call)));
    show(await pool.run("means", [trials], call));
  }
}

/**
 * Keeps one side's means up to date. Its element says how many seeds they cover so far.
 * @param {App<State>} app
 * @param {(means: Means | undefined) => void} draw
 */
export function createMeans(app, draw) {
  const slot = app.slot();
  const [status, element] = [h("span"), h("span", { class: "note draws" })];
  let [dataKey, shown, runs] = ["", "", 0];
  /** @type {(signal: AbortSignal) => Promise<void>} runs the draws for what is shown */
  let draws;

  /** @param {Means} means */
  function report(means) {
    draw(means);
    status.textContent = `with means of ${counted(means.dcr?.count ?? 0, "seed")} `;
  }

  /** @param {boolean} asked */
  async function start(asked) {
    fill(element, fill(status), asked && button("Stop", offer, { class: "link" }));
    try {
      await slot.run(++runs, draws);
      fill(element, status);
    } catch (error) {
      if (!isAbort(error)) fill(element, "The means could not be computed.");
    }
  }

  const starter = button(`Means of ${DRAWS} seeds`, () => start(true), { class: "link" });
  function offer() {
    slot.stop();
    draw(undefined);
    fill(element, starter);
  }

  return {
    element,
    /** Frees the workers at once when the data has changed. @param {Source} source */
    stopUnless({ key }) {
      if (key === dataKey) return;
      slot.stop();
      [dataKey, shown] = [key, ""];
    },
    /**
     * @param {Source} source
     * @param {Options} options
     */
    show(source, options) {
      const key = JSON.stringify([source.key, options]);
      if (key === shown) return;
      shown = key;
      offer();
      if (!("model" in source)) return void fill(element);
      draws = (signal) => fillMeans(app.pool, source.model, options, signal, report);
      if (source.count ** 2 * source.dimension * (options.method === "auto" ? 10 : 1) <= UNASKED_WORK) start(false);
    },
  };
}
