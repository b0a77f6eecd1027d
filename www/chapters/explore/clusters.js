/** The table of clusters, where the reader reads, names, splits and merges them. */

/** @import { State } from "./outline.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Cluster } from "../../workers/types.js" */
/** @import { Shown, Subject } from "./types.js" */

import { fixed, letters } from "../../base/format.js";
import { button, buttons, fill, h, setPressed } from "../../ui/dom.js";
import { longList } from "../../ui/list.js";
import { scroller, table, tableRow } from "../../ui/table.js";
import { term } from "../../ui/terms.js";
import { colourOf, hasTexts, memberButton, portraitKind, portraitOf, tick, tickedMember } from "./portraits.js";
import { onChange } from "./subject.js";

/** @type {(app: App<State>, text: string, pick: string, id: number) => HTMLElement} a button that selects points, or clears that selection */
export function picker({ store }, text, pick, id) {
  const element = button(text, () => store.set({ pick: store.state.pick === pick ? "" : pick }), { "data-pick": pick });
  element.style.setProperty("--own", colourOf(id));
  return element;
}

/** @type {(element: HTMLElement, subject: Subject) => void} */
export function markPicked(element, { state }) {
  for (const own of element.querySelectorAll("[data-pick]"))
    setPressed(own, own.getAttribute("data-pick") === state.pick);
}

/**
 * @param {App<State>} app
 * @param {import("./editor.js").Editor} editor
 */
export function createClusters(app, editor) {
  const holder = scroller("Clusters");
  const element = h(
    "div",
    { class: "clusters", onkeydown: ({ key }) => key === "Escape" && offerMerge(undefined) },
    holder,
  );
  const [onSplit, onNames, onPick] = [onChange(), onChange(), onChange()];
  /** @type {Map<number, { box: HTMLInputElement, kin: HTMLElement, merge: HTMLElement }>} the parts of each row that change */
  const parts = new Map();
  /** @type {Set<number>} the clusters whose members are listed */
  const opened = new Set();
  /** @type {number | undefined} the cluster that waits to be merged into another */
  let merging;
  /** @type {Shown | undefined} */
  let shown;

  /** @param {number | undefined} id */
  function offerMerge(id) {
    merging = id;
    element.classList.toggle("merging", id !== undefined);
    for (const [own, { merge }] of parts) {
      merge.textContent = id === undefined ? "Merge" : own === id ? "Cancel" : `Merge ${letters(id)} here`;
      setPressed(merge, own === id);
    }
  }

  /** @param {number} id */
  function merge(id) {
    const from = merging;
    offerMerge(from === undefined ? id : undefined);
    if (from !== undefined && from !== id) editor.merge([from, id]);
  }

  /** @type {(id: number, words: string) => HTMLElement[]} the cells with its name, and with its buttons */
  function controlsOf(id, words) {
    const box = h("input", {
      type: "text",
      maxlength: 60,
      placeholder: words || "name it",
      "aria-label": `Name of ${letters(id)}`,
    });
    box.addEventListener("input", () => editor.name([id], [box.value]));
    const own = {
      box,
      kin: h("div", { class: "note" }),
      merge: button("Merge", () => merge(id), { "data-action": "merge" }),
    };
    parts.set(id, own);
    return [
      h("div", {}, box, own.kin),
      buttons(
        "edit",
        button("Split", () => editor.split(id), { "data-action": "split" }),
        own.merge,
      ),
    ];
  }

  /** The button that shows a cluster's size, and the row of all its members that it opens. @type {(subject: Subject, cluster: Cluster) => HTMLElement[]} */
  function membersOf(subject, { id, size }) {
    const [cell, { order, split }] = [h("td", { colspan: 20 }), subject];
    const [row, retick] = [h("tr", { class: "all-members" }, cell), () => tick(cell, shown?.picked)];
    /** @param {boolean} isOpen */
    function open(isOpen) {
      opened[isOpen ? "add" : "delete"](id);
      row.hidden = !isOpen;
      toggle.setAttribute("aria-expanded", String(isOpen));
      const points = isOpen && Array.from(order.filter((i) => split.labels[i] === id));
      fill(cell, points && longList(points, (i) => tickedMember(app.store, subject, i, editor), 60, retick));
      if (isOpen) retick();
    }
    const toggle = button(size.toLocaleString("en"), () => open(!opened.has(id)), {
      class: "size",
      "data-action": "members",
      title: `List the members of ${letters(id)}, most typical first`,
    });
    open(opened.has(id));
    return [toggle, row];
  }

  /** @param {Shown} subject */
  function build(subject) {
    const { split, data, traits, words, portraits, isAnonymous } = subject;
    const [kind, areTexts] = [portraitKind(subject), hasTexts(subject)];
    /** @type {(points: number[]) => HTMLElement} */
    const members = (points) =>
      h(
        "div",
        { class: "members" },
        ...points.slice(0, areTexts ? 2 : 3).map((i) => memberButton(app.store, subject, i)),
      );
    /** @type {(items: (Node | string)[][]) => HTMLElement | false} */
    const list = (items) => items.length > 0 && h("ul", {}, ...items.map((item) => h("li", {}, ...item)));
    /** @type {(column: [number, number]) => (Node | string)[]} */
    const column = ([j, by]) => [
      `${by > 0 ? "high" : "low"} `,
      h("strong", {}, data.columns?.[j] ?? `column ${j + 1}`),
      ` (${fixed(by, 1)})`,
    ];
    const focused = element.contains(document.activeElement) ? document.activeElement : null;
    parts.clear();
    element.classList.toggle("texts", areTexts);
    const [controls, listings] = [
      split.clusters.map(({ id }) => controlsOf(id, words.get(id) ?? "")),
      split.clusters.map((own) => membersOf(subject, own)),
    ];
    /** @type {[Node | string, (cluster: Cluster, k: number) => Node | string | false | undefined][]} */
    const all = [
      ["name", (_, k) => controls[k][0]],
      ["members", (_, k) => listings[k][0]],
      ["edit", (_, k) => controls[k][1]],
      ["dimension", ({ dimension }) => dimension?.toString()],
      [term("cohesion"), ({ cohesion, edited }) => (edited ? "edited" : fixed(cohesion, 2))],
      [term("words"), (_, k) => list(traits[k].words.map((word) => [word]))],
      ["rich in", (_, k) => list(traits[k].rich_in.map((phrase) => [phrase]))],
      [kind ?? "", (own, k) => kind && portraitOf(subject, own, portraits[k])],
      [
        term("contrast", "set apart by"),
        ({ columns }) =>
          !data.images && !data.tracks && !isAnonymous && list(columns.filter(([j]) => !subject.coded[j]).map(column)),
      ],
      ["most typical", ({ typical }) => members(typical)],
      ["most doubtful", ({ doubtful }) => members(doubtful)],
    ];
    const columns = all
      .map(([name, cell]) => ({ name, cells: split.clusters.map(cell) }))
      .filter(({ cells }) => cells.some(Boolean));
    const rows = split.clusters.flatMap(({ id }, k) => [
      tableRow(
        columns.map(({ cells }) => cells[k]),
        picker(app, letters(id), letters(id), id),
        { "data-cluster": letters(id) },
      ),
      listings[k][1],
    ]);
    const scrolled = holder.scrollTop;
    fill(holder, table(["cluster", ...columns.map(({ name }) => name)], rows)).scrollTop = scrolled;
    offerMerge(undefined);
    // After an edit the rows have a new order, so the one that was acted on is brought back into sight.
    const letter = focused?.closest("[data-cluster]")?.getAttribute("data-cluster");
    if (!focused) return;
    const isBox = focused instanceof HTMLInputElement && focused.type === "text";
    const selector = `[data-cluster="${letter}"] ${isBox ? "input" : "[data-action=members]"}`;
    const again = holder.querySelector(/** @type {"input"} */ (selector));
    // A split may end while the reader types.
    if (again && isBox) again.value = focused.value;
    (again ?? holder).focus();
  }

  return {
    element,
    /** @param {Shown} subject */
    show(subject) {
      const { split, state, point, names, kinships, picked } = subject;
      if (subject.found !== shown?.found) opened.clear();
      shown = subject;
      onSplit([split], () => build(subject));
      onNames([split, state.edits], () => {
        for (const [k, [id, own]] of [...parts].entries()) {
          const isBehind = editor.isBusy() || state.edits !== app.store.state.edits;
          const isTyping = own.box === document.activeElement && isBehind;
          if (!isTyping && own.box.value.trim() !== (names[id] ?? "")) own.box.value = names[id] ?? "";
          own.kin.textContent = kinships[k];
        }
      });
      onPick([split, state.pick, state.find, point], () => {
        markPicked(element, subject);
        tick(element, picked);
        element.querySelector(".here")?.classList.remove("here");
        element.querySelector(`[data-cluster=${letters(split.labels[point])}]`)?.classList.add("here");
      });
    },
  };
}
