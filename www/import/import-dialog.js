/** Shows what was understood of the user's files, and lets them change it before anything is solved. */

/** @import { Reading } from "../base/types.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { Contents, Examined, Understood } from "../workers/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { UserData } from "../sources/record.js" */

import { counted, figure } from "../base/format.js";
import { examine, titleOf } from "../sources/files.js";
import { userData } from "../sources/record.js";
import { SETTINGS } from "../state/fields.js";
import { openDialog } from "../ui/dialog.js";
import { button, fill, h, options } from "../ui/dom.js";
import { scroller, table, tableRow } from "../ui/table.js";
import { Surface } from "../views/surface.js";
import { drawThumbnail } from "../views/thumbnails.js";
import { load } from "./chosen.js";

/** @typedef {Pick<State, "normalize" | "pca" | "affine">} Preparation */

/** The preview shows this many of the first columns, and any others that are not values. */
const FIRST_COLUMNS = 8;

/**
 * @param {string} label
 * @param {string[][]} choices each a value and its label
 * @param {string} chosen
 * @param {(value: string) => void} choose
 */
function menu(label, choices, chosen, choose) {
  const all = choices.some(([value]) => value === chosen) ? choices : [[chosen, chosen || "choose"], ...choices];
  const select = h("select", { name: label, onchange: (event) => choose(event.target.value) }, ...options(all));
  return h("label", {}, label, Object.assign(select, { value: chosen }));
}

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {Examined} examined
 * @param {(changes: Reading) => void} change
 */
function menus(files, reading, { understood, error }, change) {
  const { format, variables, columns, header, points } = understood;
  const plain = (/** @type {string[]} */ names) => names.map((name) => [name, name]);
  const isArray = variables.length > 0 && format !== "Excel workbook";
  const places = [
    ...(isArray ? variables.map(([name]) => name).filter((name) => name !== understood.variable) : []),
    ...(points === "columns"
      ? []
      : columns.filter(([, role], k) => role !== "value" || k < 100 || k >= columns.length - 3).map(([name]) => name)),
    ...(files.length === 2 || files.some((file) => file.name === reading.labels)
      ? files.slice(-2).map((file) => file.name)
      : []),
  ];
  const ways = [
    ["rows", "rows"],
    ["columns", "columns (transpose)"],
    ["tracks", "tracks: x, y frame after frame"],
    ["people", "pixels × images × people"],
    ["pixels", "the pixels of a cube"],
  ];
  const marks = [
    ["", "as found"],
    [".", "point"],
    [",", "comma"],
  ];
  const labels = reading.labels ?? understood.labels ?? "none";
  return [
    variables.length > 1 &&
      menu(
        "Data",
        variables.map(([name, about]) => [name, `${name} (${about})`]),
        understood.variable ?? "",
        (variable) => change({ variable, labels: undefined, points: undefined }),
      ),
    points &&
      menu("Points are", ways.slice(0, isArray ? 5 : 3), isArray && error?.code === "ambiguous" ? "" : points, (way) =>
        change({
          points: /** @type {Reading["points"]} */ (way),
          skip: [],
          keep: [],
          ...(!isArray && files.length === 1 && { labels: undefined }),
        }),
      ),
    format &&
      menu("Labels", [["", "as found"], ["none", "none"], ...plain(places)], labels, (name) =>
        change({ labels: places.includes(name) || name === "none" ? name : undefined }),
      ),
    header !== null &&
      menu(
        "First row",
        [
          ["true", "is a header"],
          ["false", "is data"],
        ],
        error?.code === "ambiguous" && reading.header === undefined ? "" : String(header),
        (is) => change({ header: is === "true" }),
      ),
    header !== null &&
      menu("Decimal mark", marks, reading.decimal ?? "", (mark) =>
        change({ decimal: /** @type {Reading["decimal"]} */ (mark || undefined) }),
      ),
    understood.missing > 0 &&
      menu(
        "Missing values",
        [
          ["keep", "use the observed ones alone"],
          ["fill", "fill them in"],
          ["drop", "drop their points"],
        ],
        reading.missing ?? "",
        (missing) => change({ missing: /** @type {Reading["missing"]} */ (missing) }),
      ),
    format === "images" &&
      menu("Longer side", plain(["16", "24", "32", "48", "64", "96"]), String(reading.size ?? 32), (size) =>
        change({ size: Number(size) }),
      ),
  ];
}

/**
 * A table's first rows, as the file has them. The ticked columns are used as coordinates.
 * @param {Understood} understood
 * @param {Reading} reading
 * @param {(changes: Reading) => void} change
 */
function tablePreview({ columns, preview }, { skip = [], keep = [] }, change) {
  const shown = [...columns.keys()]
    .filter((k) => k < FIRST_COLUMNS || columns[k][1] !== "value" || k === columns.length - 1)
    .slice(0, 40);
  const heads = shown.map((k) => {
    const [name, role] = columns[k];
    const without = (/** @type {string[]} */ names) => names.filter((other) => other !== name);
    const onchange = () =>
      change(
        role === "value"
          ? { skip: [...skip, name], keep: without(keep) }
          : { skip: without(skip), keep: [...keep, name] },
      );
    const box = h("input", {
      type: "checkbox",
      name: `column ${k}`,
      checked: role === "value",
      disabled: role === "label",
      onchange,
    });
    return h("div", {}, h("label", { class: "tick" }, box, name.slice(0, 24)), h("span", { class: "note" }, role));
  });
  // Of a wide table, the reader's preview holds only the first 199 columns and the last.
  const rows = preview.map((cells) =>
    tableRow(shown.map((k) => (cells[k < 199 ? k : k === columns.length - 1 ? 199 : -1] ?? "…").slice(0, 19))),
  );
  return table(heads, rows);
}

/** @param {Contents} contents */
function valuePreview({ values, dimension }) {
  const starts = [0, 1, 2, 3, 4].map((i) => i * dimension).filter((start) => start < values.length);
  const cells = (/** @type {number} */ start) =>
    Array.from(values.subarray(start, start + Math.min(dimension, FIRST_COLUMNS)), figure);
  return h("table", {}, ...starts.map((start) => tableRow(cells(start))));
}

/** @param {UserData} data */
function imagePreview({ images, source }) {
  const surface = new Surface((sheet) => {
    const across = Math.min(source.count, Math.floor(sheet.width / 60));
    for (let k = 0; images && k < across; k++)
      drawThumbnail(sheet, images, Math.floor((k * source.count) / across), 30 + 60 * k, 30, 56, sheet.theme.line);
  });
  surface.show(source, "Some of the points as images.");
  surface.canvas.className = "strip";
  return surface.canvas;
}

/** @param {UserData} data */
function summary({ source, classes, contents }) {
  const kind = contents.tracks ? `, as tracks over ${source.dimension / 2} frames` : "";
  return `${counted(source.count, "point")} × ${counted(source.dimension, "dimension")}${kind}, ${classes ? `in ${counted(classes, "labelled class", "labelled classes")}` : "without labels"}`;
}

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {Preparation} preparation
 * @param {(data: UserData, reading: Reading, preparation: Preparation, files: Loaded[]) => void} accept
 */
export function openImportDialog(files, reading, preparation, accept) {
  let controller = new AbortController();
  /** @type {UserData | undefined} */
  let data;
  const [status, choices, notes] = [
    h("p", { role: "status" }),
    h("div", { class: "choices" }),
    h("ul", { class: "note remarks" }),
  ];
  const preview = scroller("Preview");
  const [normalize, affine] = [preparation.normalize, preparation.affine].map((checked) =>
    h("input", { type: "checkbox", checked }),
  );
  const rank = h("input", { type: "text", inputmode: "numeric", size: 4, value: preparation.pca });
  const labelFile = h("input", { type: "file", hidden: true, "aria-label": "Label file" });
  const go = button(
    "Cluster",
    () => {
      const pca = SETTINGS.pca.parse(rank.value);
      rank.setCustomValidity(pca === undefined ? `The rank must be ${SETTINGS.pca.expected}.` : "");
      if (!data || pca === undefined) return rank.reportValidity();
      dialog.close();
      return accept(data, reading, { normalize: normalize.checked, affine: affine.checked, pca }, files);
    },
    { class: "primary" },
  );

  /** @param {Reading} changes */
  async function change(changes) {
    reading = { ...reading, ...changes };
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    [data, go.disabled, status.className, status.textContent] = [undefined, true, "", "Reading…"];
    try {
      const examined = await examine(files, reading, signal);
      const { understood, contents, error } = examined;
      const focused = document.activeElement?.getAttribute("name");
      fill(choices, ...menus(files, reading, examined, change));
      fill(
        notes,
        ...understood.warnings.map(({ code, message }) => h("li", { class: "doubt", "data-warning": code }, message)),
        ...[understood.format && `Read as ${understood.format}.`, ...understood.notes].map(
          (note) => !!note && h("li", {}, note),
        ),
      );
      fill(
        preview,
        understood.columns.length > 0
          ? tablePreview(understood, reading, change)
          : contents && !contents.image && valuePreview(contents),
      );
      [...dialog.querySelectorAll("select"), ...dialog.querySelectorAll("input")]
        .find((input) => focused && input.getAttribute("name") === focused)
        ?.focus();
      if (!contents) throw new Error(error?.message);
      data = userData(titleOf(files, reading), contents);
      if (data.images) preview.append(imagePreview(data));
      fill(status, h("strong", {}, summary(data)));
      go.disabled = false;
    } catch (error) {
      if (!signal.aborted) [status.className, status.textContent] = ["problem", Object(error).message];
    }
  }

  labelFile.addEventListener("change", async () => {
    const [added] = await load([...(labelFile.files ?? [])].map((file) => ({ name: file.name, file }))).catch(() => []);
    if (!added) return;
    files = [...files.filter((file) => file.name !== reading.labels && file.name !== added.name), added];
    change({ labels: added.name });
  });

  const tick = (/** @type {Node[]} */ ...parts) => h("label", { class: "tick" }, ...parts);
  const words = (/** @type {string} */ text) => h("span", {}, text);
  const dialog = openDialog(
    titleOf(files, reading),
    status,
    choices,
    preview,
    notes,
    h(
      "div",
      { class: "choices" },
      tick(normalize, words(SETTINGS.normalize.label)),
      tick(affine, words(SETTINGS.affine.label)),
      tick(words(SETTINGS.pca.label), rank),
    ),
    h(
      "div",
      { class: "buttons ends" },
      button("Labels from a file", () => labelFile.click()),
      labelFile,
      button("Cancel", () => dialog.close()),
      go,
    ),
  );
  dialog.classList.add("wide", "import");
  dialog.addEventListener("close", () => controller.abort());
  change({});
}
