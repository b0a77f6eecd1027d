/** Reads the homework files of a class, and shows them as one table. docs/homework.md describes the file. */

/** @import { Loaded } from "../workers/examine.js" */

import { counted, listed, quoted } from "../base/format.js";
import { openDialog } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { scroller, table, tableRow } from "../ui/table.js";

export const VERSION = 1;

/**
 * One exercise or question, as a homework file holds it. All of it is plain text.
 * @typedef {object} Task
 * @property {string} key
 * @property {number} order its place in the course
 * @property {string} title
 * @property {string} [first] the first prediction, if the student changed it
 * @property {string} [prediction]
 * @property {boolean} [right]
 * @property {string} note
 * @property {string} link
 */

/** @typedef {{ file: string, name: string, saved: string, tasks: Task[] }} Homework */

/** @type {(file: Loaded) => Homework} */
function read({ name: file, bytes }) {
  const [, json] =
    /<script type="application\/json" id="homework">([^<]*)<\//.exec(new TextDecoder().decode(bytes)) ?? [];
  if (!json) throw new Error("is no homework file, or is cut short");
  const { version, name, saved, tasks } = JSON.parse(json);
  if (version !== VERSION) throw new Error("is from a later version of the lab");
  const words = (/** @type {unknown} */ given) => (typeof given === "string" ? given : "");
  /** @type {(given: any) => Task} */
  const taskOf = ({ key, order, title, first, prediction, right, note, link }) => ({
    ...{ key: words(key), order: Number(order), title: words(title), note: words(note), link: words(link) },
    ...{ first: words(first), prediction: words(prediction), right: right === true },
  });
  return { file, name: words(name).trim() || file, saved: words(saved), tasks: tasks.map(taskOf) };
}

/** A spreadsheet would run a cell that begins like a formula, so such a text gets an apostrophe. @param {string | number} value */
const cell = (value) =>
  `"${String(value)
    .replace(/^(?=\s*[=+\-@]|[\t\r])/, "'")
    .replaceAll('"', '""')}"`;

/** @type {(task: Task | undefined) => string} */
const markOf = (task) =>
  !task?.prediction ? "" : !task.right ? "wrong" : task.first ? "right on a later try" : "right";

/** @param {Homework[]} all */
function tabulated(all) {
  const columns = [...new Map(all.flatMap(({ tasks }) => tasks.map((task) => [task.key, task]))).values()];
  columns.sort((a, b) => a.order - b.order || a.key.localeCompare(b.key));
  const rows = all.map((own) => ({
    ...own,
    cells: columns.map(({ key }) => own.tasks.find((task) => task.key === key)),
    atOnce: own.tasks.filter((task) => markOf(task) === "right").length,
  }));
  return { columns, rows: rows.sort((a, b) => a.name.localeCompare(b.name) || a.saved.localeCompare(b.saved)) };
}

/** @param {ReturnType<typeof tabulated>} whole */
function csvOf({ columns, rows }) {
  const head = columns.flatMap(({ title }) =>
    ["result", "prediction", "note", "link"].map((part) => `${title}: ${part}`),
  );
  const lines = rows.map(({ name, file, saved, tasks, atOnce, cells }) => [
    ...[name, file, saved, tasks.length, atOnce],
    ...cells.flatMap((task) => [markOf(task), task?.prediction ?? "", task?.note ?? "", task?.link ?? ""]),
  ]);
  const all = [["student", "file", "saved", "answered", "right at once", ...head], ...lines];
  // Without the byte-order mark, Excel misreads σ and accented names.
  return `\ufeff${all.map((line) => `${line.map(cell).join()}\r\n`).join("")}`;
}

/** @param {Task | undefined} task */
function cellOf(task) {
  if (!task) return "–";
  const mark = task.prediction && `${task.right ? "✓" : "✗"} ${task.prediction}`;
  // Only the settings of a student's link are used, so that it opens in this lab and cannot lead to another site.
  const link = h("a", { href: `#${task.link.replace(/^[^#]*#?/, "")}`, target: "_blank" }, "figure");
  return h(
    "div",
    {},
    mark && h("strong", { class: task.right ? "" : "mistaken" }, mark),
    task.first && h("p", { class: "note" }, `At first: ${task.first}`),
    h("p", {}, task.note),
    link,
  );
}

/** @type {Map<string, Homework>} the files so far, since a class's may come in several drops */
const collected = new Map();

/** @param {Loaded[]} files */
export function showClass(files) {
  const faults = files.flatMap((file) => {
    try {
      const own = read(file);
      collected.set(JSON.stringify([own.name, own.saved, own.tasks]), own);
      return [];
    } catch (error) {
      return `${quoted(file.name)} ${Object(error).name === "Error" ? Object(error).message : "is damaged"}`;
    }
  });
  const whole = tabulated([...collected.values()]);
  const lines = whole.rows.map(({ name, file, saved, tasks, atOnce, cells }) =>
    tableRow(
      [String(tasks.length), String(atOnce), ...cells.map(cellOf)],
      h("div", {}, name, h("p", { class: "note" }, `${file}, ${saved}`)),
    ),
  );
  const rates = whole.columns.map((_, k) => {
    const marks = whole.rows.map(({ cells }) => markOf(cells[k])).filter(Boolean);
    return marks.length > 0 && `${marks.filter((mark) => mark === "right").length} of ${marks.length}`;
  });
  const all = table(["student", "answered", "right at once", ...whole.columns.map(({ title }) => title)], lines);
  fill(all.createTFoot(), tableRow(["", "", ...rates], "right at once"));
  function forget() {
    collected.clear();
    dialog.close();
  }
  document.querySelector("dialog")?.close();
  const dialog = openDialog(
    `Homework: ${counted(lines.length, "file")}`,
    faults.length > 0 && h("p", { class: "mistaken", role: "alert" }, `Left out: ${listed(faults)}. Ask for it again.`),
    scroller("The class's answers", all),
    h("p", { class: "note" }, "Drop more files to add them. They stay on this device, until you close the tab."),
    h(
      "div",
      { class: "buttons" },
      button("Table as CSV", () => download("homework.csv", csvOf(whole)), { class: "primary" }),
      button("Start another table", forget),
    ),
  );
  dialog.classList.add("widest", "class");
}
