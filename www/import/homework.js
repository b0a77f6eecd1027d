/** Reads the homework files of a class, and shows them as one table. docs/homework.md describes the file. */

/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */

import { counted, listed, quoted } from "../base/format.js";
import { isOwnFigure } from "../state/answers.js";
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
 * @property {boolean} [wasFirstRight] no file holds it: the table works it out
 * @property {string} [prediction]
 * @property {boolean} [right]
 * @property {string} note
 * @property {string} link
 */

/** @typedef {{ file: string, name: string, saved: string, tasks: Task[], answers?: object }} Homework */

/** @type {(file: Loaded) => Homework} */
function read({ name: file, bytes }) {
  const [, json] =
    /<script type="application\/json" id="homework">([^<]*)<\//.exec(new TextDecoder().decode(bytes)) ?? [];
  if (!json) throw new Error("is no homework file, or is cut short");
  const { version, name, saved, tasks, answers } = JSON.parse(json);
  if (version !== VERSION) throw new Error("is from a later version of the lab");
  const words = (/** @type {unknown} */ given) => (typeof given === "string" ? given : "");
  /** @type {(given: any) => Task} */
  const taskOf = ({ key, order, title, first, prediction, right, note, link }) => ({
    ...{ key: words(key), order: Number(order), title: words(title), note: words(note), link: words(link) },
    ...{ first: words(first), prediction: words(prediction), right: right === true },
  });
  const isAnswered = (/** @type {Task} */ { key, prediction, note }) => prediction || note.trim() || isOwnFigure(key);
  return {
    file,
    name: words(name).trim() || file,
    saved: words(saved),
    tasks: tasks.map(taskOf).filter(isAnswered),
    answers,
  };
}

/** Whether a student who changed their prediction was right the first time. @type {(app: App, task: Task) => Promise<boolean>} */
async function wasFirstRight({ chapters }, { key, first, right }) {
  if (!first || right) return false;
  const [name, number] = key.split(".");
  const loaded = await chapters.find((own) => own.name === name)?.load();
  const expected = loaded?.chapter.text.exercises[Number(number) - 1]?.choices.find((own) => own.expected);
  // The build made this HTML from the chapter's own text.
  return Object.assign(h("span"), { innerHTML: expected?.text ?? "" }).textContent === first;
}

/** A spreadsheet would run a cell that begins like a formula, so such a text gets an apostrophe. @param {string | number} value */
const cell = (value) =>
  `"${String(value)
    .replace(/^(?=\s*[=+\-@]|[\t\r])/, "'")
    .replaceAll('"', '""')}"`;

/** @type {(task: Task | undefined) => string} */
function markOf(task) {
  if (!task?.prediction) return "";
  if (task.first ? task.wasFirstRight : task.right) return "right";
  return task.right ? "right on a later try" : "wrong";
}

/** The prediction that its mark is for. @param {Task | undefined} task */
const predictionOf = (task) => (task?.wasFirstRight ? task.first : task?.prediction) ?? "";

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
    ...cells.flatMap((task) => [markOf(task), predictionOf(task), task?.note ?? "", task?.link ?? ""]),
  ]);
  const all = [["student", "file", "saved", "answered", "right at once", ...head], ...lines];
  // Without the byte-order mark, Excel misreads σ and accented names.
  return `\ufeff${all.map((line) => `${line.map(cell).join()}\r\n`).join("")}`;
}

/** @param {Task | undefined} task */
function cellOf(task) {
  if (!task) return "–";
  const isRight = markOf(task) !== "wrong";
  const mark = task.prediction && `${isRight ? "✓" : "✗"} ${predictionOf(task)}`;
  // Only the settings of a student's link are used, so that it opens in this lab and cannot lead to another site.
  const link = h("a", { href: `#${task.link.replace(/^[^#]*#?/, "")}`, target: "_blank" }, "figure");
  return h(
    "div",
    {},
    mark && h("strong", { class: isRight ? "" : "mistaken" }, mark),
    task.first &&
      h("p", { class: "note" }, task.wasFirstRight ? `Then tried: ${task.prediction}` : `At first: ${task.first}`),
    h("p", {}, task.note),
    link,
  );
}

/** @type {Map<string, Homework>} the files so far, since a class's may come in several drops */
const collected = new Map();

export const classSize = () => collected.size;

/** @type {(app: App, files: Loaded[]) => Promise<void>} */
export async function showClass(app, files) {
  const faults = files.flatMap((file) => {
    try {
      const own = read(file);
      collected.set(JSON.stringify([own.name, own.saved, own.tasks]), own);
      return [];
    } catch (error) {
      return `${quoted(file.name)} ${Object(error).name === "Error" ? Object(error).message : "is damaged"}`;
    }
  });
  for (const task of [...collected.values()].flatMap(({ tasks }) => tasks))
    task.wasFirstRight = await wasFirstRight(app, task);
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
  const [{ answers } = {}, another] = whole.rows;
  function resume() {
    app.answers.take(JSON.stringify(answers));
    app.answers.onChange();
    forget();
    app.showHomework();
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
      answers && !another && button("These are mine: go on with them", resume),
    ),
  );
  dialog.classList.add("widest", "class");
  dialog.addEventListener("close", () => {
    if (collected.size === 0 || document.querySelector("dialog[open]")) return;
    const action = { label: "Show it again", run: () => showClass(app, []) };
    app.notices.tell("The class's table is kept under Homework until you close the tab.", { action });
  });
}
