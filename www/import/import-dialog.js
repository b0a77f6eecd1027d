/** Shows what was understood of the user's files, and lets them change it before anything is solved. */

/** @import { Reading } from "../base/types.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { Contents, Examined } from "../workers/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { UserData } from "../sources/record.js" */

import { counted, figure, listed } from "../base/format.js";
import { examine, titleOf } from "../sources/files.js";
import { userData } from "../sources/record.js";
import { SETTINGS } from "../state/fields.js";
import { openDialog } from "../ui/dialog.js";
import { button, fill, h, options } from "../ui/dom.js";
import { scroller, tableRow } from "../ui/table.js";
import { Surface } from "../views/surface.js";
import { drawThumbnail } from "../views/thumbnails.js";
import { load } from "./chosen.js";
import { columnTable, fileMenus } from "./roles.js";

/** @typedef {Pick<State, "normalize" | "pca" | "affine">} Preparation */

/** The preview of an array shows this many of its first columns. */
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
  const places = isArray ? variables.map(([name]) => name).filter((name) => name !== understood.variable) : [];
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
    // Columns and files have their own choice of role.
    (columns.length === 0
      ? labels !== "none" || reading.labels || places.length > 0
      : !columns.some(([name]) => name === labels) && (labels !== "none" || places.length > 0)) &&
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
        reading.missing ?? "keep",
        (missing) => change({ missing: /** @type {Reading["missing"]} */ (missing) }),
      ),
    (understood.counts || reading.log_counts) &&
      menu(
        "Counts",
        [
          ["", "as they are"],
          ["log", "scale each point, take logarithms"],
        ],
        reading.log_counts ? "log" : "",
        (way) => change({ log_counts: !!way || undefined }),
      ),
    format === "images" &&
      menu("Longer side", plain(["16", "24", "32", "48", "64", "96"]), String(reading.size ?? 32), (size) =>
        change({ size: Number(size) }),
      ),
  ];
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
  const named = contents.names && !contents.image && !contents.pixels ? ", with names" : "";
  const kind = contents.tracks ? `, as tracks over ${source.dimension / 2} frames` : "";
  return `${counted(source.count, "point")} × ${counted(source.dimension, "dimension")}${kind}, ${classes ? `in ${counted(classes, "labelled class", "labelled classes")}` : "without labels"}${named}`;
}

/** Why these points cannot be clustered, if that can be seen at once. @param {UserData} data */
function faultOf({ source, contents: { values } }) {
  if (source.count < 2) return "There is only one point. Give at least two, or say that the points are the columns.";
  return !values.some(Boolean) && "All the values are zero, so there is nothing to cluster. Check the file.";
}

/**
 * What can be done with the points.
 * @typedef {object} Uses
 * @property {Preparation} [preparation] without it, they can only be added
 * @property {(data: UserData, reading: Reading, preparation: Preparation, files: Loaded[]) => unknown} accept clusters them
 * @property {(data: UserData) => boolean} canAdd whether to offer adding them to the present clusters
 * @property {(data: UserData, reading: Reading, files: Loaded[]) => Promise<unknown>} add
 */

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {Uses} uses
 */
export function openImportDialog(files, reading, { preparation, accept, canAdd, add }) {
  const unfolded = new Set();
  let controller = new AbortController();
  /** @type {UserData | undefined} */
  let data;
  const [status, choices, notes] = [
    h("p", { role: "status" }),
    h("div", { class: "choices" }),
    h("ul", { class: "note remarks" }),
  ];
  const preview = scroller("Preview");
  const hint = h(
    "p",
    { class: "note", hidden: true },
    "Columns that are left out are not clustered. They still describe the clusters, and are saved with the data.",
  );
  const [normalize, affine] = [preparation?.normalize, preparation?.affine].map((checked) =>
    h("input", { type: "checkbox", checked }),
  );
  const rank = h("input", { type: "text", inputmode: "numeric", size: 4, value: preparation?.pca });
  const beside = h("input", { type: "file", multiple: true, hidden: true, "aria-label": "File of names or labels" });
  /** @param {unknown} error */
  const complain = (error) => Object.assign(status, { className: "problem", textContent: Object(error).message });
  /** The dialog stays open until the points are placed, so that a column that does not match can be mended in it. */
  function place() {
    [adder.disabled, status.className, status.textContent] = [true, "", "Placing the points…"];
    if (data) add(data, reading, files).then(() => dialog.close(), complain);
  }
  const adder = button("Add to the present clusters", place, preparation ? { hidden: true } : { class: "primary" });
  const go = button(
    "Cluster",
    () => {
      const pca = SETTINGS.pca.parse(rank.value);
      rank.setCustomValidity(pca === undefined ? `The rank must be ${SETTINGS.pca.expected}.` : "");
      if (!data || pca === undefined) return rank.reportValidity();
      dialog.close();
      return accept(data, reading, { normalize: normalize.checked, affine: affine.checked, pca }, files);
    },
    preparation ? { class: "primary" } : { hidden: true },
  );

  /** @param {Reading} changes */
  async function change(changes) {
    reading = { ...reading, ...changes };
    controller.abort();
    controller = new AbortController();
    const { signal } = controller;
    [data, go.disabled, adder.disabled, status.className, status.textContent] = [undefined, true, true, "", "Reading…"];
    try {
      const examined = await examine(files, reading, signal);
      const { understood, contents, error } = examined;
      const [focused, scrolled] = [document.activeElement?.getAttribute("name"), preview.scrollLeft];
      fill(choices, ...fileMenus(understood, reading, change), ...menus(files, reading, examined, change));
      fill(
        notes,
        ...understood.warnings.map(({ code, message }) => h("li", { class: "doubt", "data-warning": code }, message)),
        ...[understood.format && `Read as ${understood.format}.`, ...understood.notes].map(
          (note) => !!note && h("li", {}, note),
        ),
      );
      fill(
        preview,
        contents &&
          !contents.image &&
          !understood.columns.some(([, role]) => ["value", "category", "words"].includes(role)) &&
          valuePreview(contents),
        understood.columns.length > 0 && columnTable(understood, reading, change, unfolded),
      );
      preview.scrollLeft = scrolled;
      if (!focused) preview.querySelector(".doubt")?.scrollIntoView({ block: "nearest", inline: "center" });
      hint.hidden = !understood.columns.some(([, role]) => role === "skipped");
      [...dialog.querySelectorAll("select"), ...dialog.querySelectorAll("input")]
        .find((input) => focused && input.getAttribute("name") === focused)
        ?.focus();
      if (!contents) throw new Error(error?.message);
      data = userData(titleOf(files, understood), contents);
      if (data.images) preview.append(imagePreview(data));
      [adder.disabled, adder.hidden] = [false, !!preparation && !canAdd(data)];
      const fault = preparation && faultOf(data);
      if (fault) throw new Error(fault);
      fill(status, h("strong", {}, summary(data)));
      go.disabled = false;
    } catch (error) {
      if (!signal.aborted) complain(error);
    }
  }

  beside.addEventListener("change", async () => {
    const added = await load([...(beside.files ?? [])].map((file) => ({ name: file.name, file }))).catch(() => []);
    files = [...files.filter((file) => !added.some(({ name }) => name === file.name)), ...added];
    change({});
  });

  const tick = (/** @type {Node[]} */ ...parts) => h("label", { class: "tick" }, ...parts);
  const words = (/** @type {string} */ text) => h("span", {}, text);
  const dialog = openDialog(
    `${preparation ? "" : "Add points from "}${files.length > 1 && files.length < 4 ? listed(files.map(({ name }) => name)) : titleOf(files)}`,
    status,
    choices,
    preview,
    hint,
    notes,
    preparation &&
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
      button("Names or labels from a file", () => beside.click()),
      beside,
      button("Cancel", () => dialog.close()),
      adder,
      go,
    ),
  );
  dialog.classList.add("wide", "import");
  dialog.addEventListener("close", () => controller.abort());
  change({});
}
