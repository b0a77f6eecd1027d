/** A table of several methods on the data that is open, as `subspace-lab compare` writes it. */

/** @import { Method, Options } from "../base/types.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Compared } from "../workers/types.js" */

import { METHOD_LABELS, needsSigma } from "../base/options.js";
import { clusterCommand } from "../share/command.js";
import { checkLimits, MOST, MOST_REGRESSED } from "../sources/limits.js";
import { parameter } from "../state/kinds.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { button, fill, h, setPressed } from "../ui/dom.js";
import { downloadBytes } from "../ui/download.js";
import { scroller, table, tableRow } from "../ui/table.js";
import { solve } from "../workers/solve.js";
import { optionsOf, usedBy } from "./options.js";

const SEEDS = parameter("seeds");
const USUAL = ["auto", "reweighted", "lasso", "ensc", "lsr", "k-means"];
const STYLES = /** @type {const} */ ({ csv: "CSV", md: "Markdown", tex: "LaTeX" });

/**
 * The page's settings of all these methods together, as the command takes them. Without σ, each method chooses its own.
 * @type {(state: State, methods: Method[], data: Data) => Options}
 */
function sharedOptions(state, methods, data) {
  const { method: _, sigma, ...all } = Object.assign({}, ...methods.map((method) => optionsOf(state, method, data)));
  return { ...all, sigma: sigma === "auto" ? undefined : sigma };
}

/**
 * Runs one method with each seed. If it refuses the data, the entry says why.
 * @type {(app: App, data: Data, options: Options, seeds: number, signal: AbortSignal, tell: (run: number) => void) => Promise<Pick<Compared, "runs" | "refusal">>}
 */
async function runsOf({ pool }, { source }, options, seeds, signal, tell) {
  const runs = [];
  try {
    checkLimits(source, options.method === "auto" ? MOST : MOST_REGRESSED);
    for (let k = 0; k < seeds; k++) {
      tell(k);
      const own = { ...options, seed: ((options.seed ?? 0) + k) >>> 0 };
      const { metrics, clusters, seconds, choice } = (await solve(pool, source, own, { signal })).result;
      runs.push({ metrics, clusters, seconds: seconds.total, chosen: [choice?.sigma, choice?.epsilon] });
    }
    return { runs };
  } catch (error) {
    signal.throwIfAborted();
    return { runs: [], refusal: Object(error).message };
  }
}

/**
 * @param {App<any>} app
 * @param {Method[]} shown the methods on the page, which are ticked with the usual rivals
 */
export async function openComparison(app, shown) {
  const { state } = /** @type {App} */ (app).store;
  let controller = new AbortController();
  const data = await app.library.get(state, controller.signal, app.refresh);
  const chosen = new Set([...USUAL, ...shown]);
  const all = /** @type {Method[]} */ (Object.keys(METHOD_LABELS));
  const toggles = all.map((method) => {
    const toggle = button(METHOD_LABELS[method], () =>
      setPressed(toggle, !chosen.delete(method) && !!chosen.add(method)),
    );
    setPressed(toggle, chosen.has(method));
    return toggle;
  });
  const count = h("input", { type: "text", inputmode: "numeric", size: 4, value: SEEDS.default });
  const search = h("input", { type: "checkbox", checked: state.autosigma || !!data.name });
  const [status, holder] = [h("p", { role: "status" }), scroller("The table")];
  const [exports, command] = [h("div", { class: "buttons" }), copyable("Command line", "")];
  const go = button("Run", () => run().catch(() => {}), { class: "primary" });
  command.element.hidden = true;

  async function run() {
    controller.abort();
    controller = new AbortController();
    const [{ signal }, seeds, methods] = [controller, SEEDS.parse(count.value), all.filter((own) => chosen.has(own))];
    status.textContent = methods.length === 0 ? "Choose at least one method." : `The seeds must be ${SEEDS.expected}.`;
    if (!seeds || methods.length === 0) return;
    const shared = sharedOptions({ ...state, autosigma: search.checked }, methods, data);
    const flags = { methods: methods.join(), seeds, estimate: !shared.clusters && !!data.classes, ...shared };
    command.area.value = clusterCommand(state, flags, undefined, "compare");
    command.element.hidden = false;
    fill(holder);
    fill(exports);
    /** @type {Compared[]} */
    const entries = [];
    for (const method of methods) {
      const options = usedBy(method, { ...shared, sigma: shared.sigma ?? (needsSigma(method) ? "auto" : undefined) });
      const tell = (/** @type {number} */ k) =>
        fill(status, `Running ${method}, seed ${k + 1} of ${seeds}. Close this to stop.`);
      entries.push({
        data: data.name ?? state.data,
        options,
        ...(await runsOf(app, data, options, seeds, signal, tell)),
      });
      const written = await app.pool.run("comparison", [entries], { signal });
      const [head, ...rows] = written.cells.map((cells) => cells.slice(1));
      fill(
        holder,
        table(
          head,
          rows.map(([name, ...cells]) => tableRow(cells, name)),
        ),
      );
      const styles = /** @type {(keyof typeof STYLES)[]} */ (Object.keys(STYLES));
      fill(exports, ...styles.map((own) => button(STYLES[own], () => downloadBytes(`methods.${own}`, written[own]))));
    }
    status.textContent = "Each cell has the mean and the standard deviation over the seeds.";
  }

  const about =
    "Each method runs on the data that is open, with the page's settings. A seed changes a method's own random choices, " +
    "and never the data. For a fair table, first give each method a setting that suits it.";
  const dialog = openDialog(
    "Table of methods",
    h("p", { class: "note" }, about),
    h("div", { class: "control-toggles buttons", role: "group", "aria-label": "Methods" }, ...toggles),
    h(
      "div",
      { class: "choices" },
      h("label", { class: "tick" }, "seeds", count),
      h("label", { class: "tick" }, search, "choose σ without labels"),
      go,
    ),
    status,
    holder,
    exports,
    command.element,
  );
  dialog.classList.add("widest", "comparison");
  dialog.addEventListener("close", () => controller.abort());
}
