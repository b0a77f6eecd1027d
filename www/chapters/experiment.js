/** For the chapters that run one of the core's experiments: many trials, whose charts sharpen as the trials arrive. */

/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { Slot } from "../ui/runner.js" */
/** @import { App, Compute } from "../ui/types.js" */
/** @import { Row, Source, Study, Tables } from "../workers/types.js" */

import { listed } from "../base/format.js";
import { modelOf } from "../sources/library.js";
import { syntheticSource } from "../workers/solve.js";
import { sweep, tabulate } from "../workers/sweep.js";

/** Partial results are drawn no more often than this, and less often as the work goes on. */
const REDRAW_MS = 250;
/** A worker always holds some data. This tiny set stands in when the experiment draws its own. */
const NO_DATA = syntheticSource({ subspaces: 1, dim: 1, ambient: 1, density: 2 });

/**
 * The experiment that has the name of the state's chapter.
 * @param {State & { trials?: number }} state
 * @param {object} settings
 * @param {object} [model] what differs from the state's model
 * @returns {Study}
 */
export const studyOf = (state, settings, model = {}) => ({
  name: state.chapter.name,
  settings: { model: { ...modelOf(state), ...model }, trials: state.trials, ...settings },
});

/**
 * Makes the `data` of figures that show an experiment's tables.
 * @template {State} Own
 * @param {App<Own>} app
 * @param {(state: Own, data: Data) => { study: Study, view?: object, source?: Source }} describe `view` holds the
 *   settings that change the tables but need no new trials
 * @returns {Compute<Own, Tables>}
 */
export function createExperiment({ pool, notices, slot }, describe) {
  /** @type {[Slot<Float64Array>, Slot<Tables>]} */
  const [trialSlot, tableSlot] = [slot(), slot()];
  /** @type {(values: Float64Array) => Promise<void>} the trials can outlast a state, so this is always the latest one's */
  let showPartial;
  let [asked, drawn] = [0, 0];

  /** @type {(study: Study, source: Source, signal: AbortSignal) => Promise<Float64Array>} */
  function runTrials(study, source, signal) {
    const start = performance.now();
    let due = start + REDRAW_MS;
    /** @type {(values: () => Float64Array, share: number) => void} */
    const onProgress = (values, share) => {
      notices.progress(share);
      const now = performance.now();
      if (now < due || share === 0 || share === 1) return;
      due = now + REDRAW_MS + Math.min(750, (now - start) / 4);
      // If a partial drawing fails, so will the final one, which reports the error.
      showPartial(values()).catch(() => {});
    };
    return sweep(pool, study, { signal, source, onProgress });
  }

  return async ({ state, data, signal, preview }) => {
    const { study, view, source = NO_DATA } = describe(state, data);
    const viewed = { ...study, settings: { ...study.settings, ...view } };
    showPartial = async (values) => {
      const turn = ++asked;
      const tables = await tabulate(pool, viewed, values, { signal, source });
      // Workers answer in any order, and earlier tables must not replace later ones.
      if (turn < drawn) return;
      drawn = turn;
      await preview(tables);
    };
    return tableSlot.run([viewed, source.key], async (signal) => {
      const trials = trialSlot.run([study, source.key], (signal) => runTrials(study, source, signal));
      const [values] = await Promise.all([trials, import("../charts/plot.js")]);
      signal.throwIfAborted();
      drawn = ++asked;
      return tabulate(pool, viewed, values, { signal, source });
    });
  };
}

/** Whether the 95% interval of a paired difference lies above zero. @param {Row} row */
export const isGain = (row) => row.trials > 1 && row.low > 0;

/** Whether it lies below zero. @param {Row} row */
export const isLoss = (row) => row.trials > 1 && row.high < 0;

/**
 * The ranges of σ in which a test holds, in words such as "0.1 and 0.3 to 0.5". It is "" if there are none.
 * @param {Row[]} rows in the order of σ
 * @param {(row: Row) => boolean} test
 * @param {string} to what joins the ends of a range
 */
export function clearRanges(rows, test, to) {
  const holds = [...rows.map(test), false];
  const ranges = rows.flatMap(({ sigma }, k) => {
    if (!holds[k] || holds[k - 1]) return [];
    const last = holds.indexOf(false, k) - 1;
    return last === k ? `${sigma}` : `${sigma}${to}${rows[last].sigma}`;
  });
  return listed(ranges);
}

/**
 * Opens the present model in the lab.
 * @param {App} app
 * @param {Partial<import("./lab/outline.js").State>} changes
 */
export function openInLab({ store }, changes) {
  const { subspaces, dim, ambient, density, seed, neighbours, lambda, embed, fit, theme } = store.state;
  // An embed or a slide has no way back, so it stays on its figure.
  if (embed || fit) return;
  const model = { subspaces, dim, ambient, density, seed, neighbours, lambda, theme };
  store.set({ ...store.stateOf("chapter=lab"), ...model, ...changes });
}
