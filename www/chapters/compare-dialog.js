/** A table of several methods on the data that is open, as `subspace-lab compare` writes it. */

/** @import { Method, Options } from "../base/types.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Compared } from "../workers/types.js" */

import { METHOD_LABELS, needsSigma } from "../base/options.js";
import { clusterCommand, flags } from "../share/command.js";
import { checkLimits, MOST, MOST_REGRESSED } from "../sources/limits.js";
import { parameter } from "../state/kinds.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { downloadBytes } from "../ui/download.js";
import { scroller, table, tableRow } from "../ui/table.js";
import { solve } from "../workers/solve.js";
import { optionsOf } from "./options.js";

const SEEDS = parameter("seeds");
const USUAL = ["auto", "reweighted", "ssc", "ensc", "lsr", "k-means"];
const STYLES = /** @type {const} */ ({ csv: "CSV", md: "Markdown", tex: "LaTeX", svg: "SVG" });
const ABOUT =
  "Each method has its own settings, which start as those of the page. A seed changes a method's own random choices, and " +
  "never the data. For a fair table, give each method a setting that suits it, or sweep one.";

/**
 * The page's settings of a method, as text. On a user's file, a σ that no method on the page uses is chosen anew.
 * @type {(state: State, method: Method, shown: Method[], data: Data) => string}
 */
function settingsOf(state, method, shown, data) {
  const autosigma = state.autosigma || (!!data.name && !shown.some(needsSigma));
  const options = Object.entries(optionsOf({ ...state, autosigma }, method, data));
  const isSaid = (/** @type {[string, unknown]} */ [name, value]) =>
    !["method", "clusters", "seed"].includes(name) && value !== undefined && value !== (name === "normalize");
  return options
    .filter(isSaid)
    .map((option) => option.join("="))
    .join(" ");
}

/**
 * Runs one method with each seed. If it refuses the data, the entry says why.
 * @type {(app: App, data: Data, options: Options, seeds: number, signal: AbortSignal, tell: (run: number) => void) => Promise<Pick<Compared, "cases" | "refusal">>}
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
    return { cases: [runs] };
  } catch (error) {
    signal.throwIfAborted();
    return { cases: [], refusal: Object(error).message };
  }
}

/** @param {import("../workers/types.js").Written} written */
function shownAs(written) {
  const [{ headings, rows, note }] = written.sheets;
  const lines = rows.map(({ name, cells, settings }) => tableRow([...cells, settings], name));
  const styles = /** @type {(keyof typeof STYLES)[]} */ (Object.keys(STYLES)).filter((own) => written[own].length > 0);
  const saves = styles.map((own) => button(STYLES[own], () => downloadBytes(`methods.${own}`, written[own])));
  const plot = `data:image/svg+xml,${encodeURIComponent(new TextDecoder().decode(written.svg))}`;
  return [
    scroller("The table", table(["Method", ...headings, "Settings"], lines, note)),
    styles.includes("svg") && h("img", { src: plot, alt: "The errors of the table, against the swept value." }),
    h("div", { class: "buttons" }, ...saves),
  ];
}

/**
 * @param {App<any>} app
 * @param {Method[]} shown the methods on the page, which are ticked with the usual rivals
 */
export async function openComparison(app, shown) {
  const { state } = /** @type {App} */ (app).store;
  let controller = new AbortController();
  const data = await app.library.get(state, controller.signal, app.refresh);
  const choices = /** @type {Method[]} */ (Object.keys(METHOD_LABELS)).map((method) => {
    const tick = h("input", { type: "checkbox", name: method, checked: [...USUAL, ...shown].includes(method) });
    const value = settingsOf(state, method, shown, data);
    const settings = h("input", { type: "text", value, spellcheck: "false", "aria-label": `Settings of ${method}` });
    return { method, tick, settings };
  });
  const count = h("input", { type: "text", name: "seeds", inputmode: "numeric", size: 4, value: SEEDS.default });
  const sweep = h("input", { type: "text", name: "sweep", size: 22, placeholder: "lambda=0.01,0.1,1" });
  const status = h("p", { role: "status" });
  const results = h("div");
  const command = copyable("Command line", "");
  command.element.hidden = true;

  /** @param {AbortSignal} signal */
  async function run(signal) {
    const seeds = SEEDS.parse(count.value);
    const chosen = choices.filter(({ tick }) => tick.checked);
    if (chosen.length === 0) throw new Error("Choose at least one method.");
    if (!seeds) throw new Error(`The seeds must be ${SEEDS.expected}.`);
    const { clusters, seed } = optionsOf(state, "auto", data);
    const swept = sweep.value.trim() || undefined;
    const rows = chosen.map(({ method, settings }) => `${method} ${settings.value}`.trim());
    const shared = Object.entries({ clusters, seed }).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, `${value}`]],
    );
    const contenders = await app.pool.run("contenders", [rows, shared, swept], { signal });
    const common = { clusters, seed, seeds, sweep: swept, estimate: !clusters && !!data.classes };
    command.area.value =
      clusterCommand(state, common, undefined, "compare") + rows.map((row) => flags({ row })).join("");
    command.element.hidden = false;
    /** @type {Compared[]} */
    const entries = [];
    for (const contender of contenders) {
      const tell = (/** @type {number} */ k) =>
        fill(status, `Running ${contender.name}, seed ${k + 1} of ${seeds}. Close this to stop.`);
      const outcome = await runsOf(app, data, contender.options, seeds, signal, tell);
      entries.push({ data: data.name ?? state.data, contender, ...outcome });
      fill(results, ...shownAs(await app.pool.run("comparison", [entries], { signal })));
    }
    fill(status, "The table is complete.");
  }
  function start() {
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    fill(results);
    run(signal).catch((error) => signal.aborted || fill(status, error.message));
  }

  const lines = choices.flatMap(({ method, tick, settings }) => [
    h("label", { class: "tick" }, tick, method),
    settings,
  ]);
  const dialog = openDialog(
    "Table of methods",
    h("p", { class: "note" }, ABOUT),
    h("div", { class: "contenders", role: "group", "aria-label": "Methods" }, ...lines),
    h(
      "div",
      { class: "choices" },
      h("label", { class: "tick" }, "seeds", count),
      h("label", { class: "tick" }, "sweep", sweep),
      button("Run", start, { class: "primary" }),
    ),
    status,
    results,
    command.element,
  );
  dialog.classList.add("widest", "comparison");
  dialog.addEventListener("close", () => controller.abort());
  // After Back, the table would be that of data and settings that the page has left.
  addEventListener("popstate", () => dialog.close(), { once: true });
}
