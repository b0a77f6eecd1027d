/** The dialog in which a student looks over their answers, and saves them with their figures as one file. */

/** @import { Plate, Section } from "../share/homework.js" */
/** @import { Answer } from "../state/answers.js" */
/** @import { State } from "../state/state.js" */
/** @import { App, Chapter, Figure } from "../ui/types.js" */

import { counted } from "../base/format.js";
import { classSize, showClass } from "../import/homework.js";
import { pickFile } from "../import/import.js";
import { homeworkFile } from "../share/homework.js";
import { addressOf, shareable } from "../share/link.js";
import { isOwnFigure, MOST_IN_NOTE, NAME } from "../state/answers.js";
import { writeLink } from "../state/link.js";
import { defaults, fieldsOf, WHOLE } from "../state/state.js";
import { openCopy } from "../ui/copy.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { button, fill, h, options } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { snapshotOf } from "../views/snapshot.js";
import { outcomeOf, prose } from "./exercises.js";
import { drawParts } from "./page.js";

/** @typedef {Omit<Section, "plates"> & { chapter: Chapter, figure: string, views: [label: string, state: State][] }} Item */

const UNREADABLE = ["drawing", "points", "edits", "fingerprint", "files", "read"];

/** A drawing learns its size, and is drawn, in the frame after it joins the page. */
const twoFrames = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));

/**
 * Draws a figure again from its settings, out of sight. So the browser stores no pictures, and each agrees with its link.
 * @type {(app: App, item: Item, state: State, signal: AbortSignal) => Promise<Pick<Plate, "picture" | "words">>}
 */
async function redraw(app, { chapter, figure: name }, state, signal) {
  const copy = openCopy(app, chapter, state);
  const { figures, kind = "lesson" } = copy.contents;
  const { element, data: compute } = figures.find((own) => own.name === name) ?? figures[0];
  const stage = h("div", { class: `offstage chapter-${state.chapter.name} ${kind}`, inert: true }, element);
  document.body.append(stage);
  try {
    const data = await (chapter.dataOf?.(copy.app, state, signal) ?? app.library.get(state, signal, () => {}));
    const sharing = figures.filter((own) => own.data === compute);
    await drawParts(sharing, state, data, signal);
    await twoFrames();
    const said = [...element.querySelectorAll("[role=img]")].map((own) => own.getAttribute("aria-label"));
    return { picture: await snapshotOf(element), words: [...new Set(said)].join(" ") };
  } catch (error) {
    signal.throwIfAborted();
    return { words: `The figure could not be drawn. ${Object(error).message}` };
  } finally {
    stage.remove();
    copy.close();
  }
}

/** The settings that differ from the chapter's own, in words. The picture shows the points. @param {State} state */
function settingsOf(state) {
  const usual = defaults(state.chapter, state.data);
  const changed = Object.entries(fieldsOf(state.chapter)).filter(
    ([name, { isViewing }]) =>
      !isViewing && !UNREADABLE.includes(name) && Reflect.get(state, name) !== Reflect.get(usual, name),
  );
  return changed.map(([name, { label }]) => `${label}: ${Reflect.get(state, name)}`).join("; ");
}

/** @type {(app: App, key: string, answer: Answer) => Promise<Item[]>} */
async function itemOf({ store, chapters: entries }, key, answer) {
  const { question, link = "", note = "", picks = [], right } = answer;
  if (picks.length === 0 && !note.trim() && !isOwnFigure(key)) return [];
  const [name, number] = question ? [store.stateOf(link).chapter.name] : key.split(".");
  const place = entries.findIndex((entry) => entry.name === name);
  if (place < 0) return [];
  const { chapter } = await entries[place].load();
  if (question) {
    const state = store.stateOf(link);
    const task = { key, order: 10 * place, title: question, note, link: addressOf(state) };
    return [{ task, chapter, figure: state.figure, views: [[settingsOf(state) || "The figure", state]] }];
  }
  const exercise = chapter.text.exercises[Number(number) - 1];
  if (!exercise) return [];
  const [before, after] = [exercise.before, exercise.after].map((own) => store.stateOf(`chapter=${name}&${own}`));
  const [prediction, first] = picks
    .toReversed()
    .map((k) => prose("span", exercise.choices[k]?.text ?? "").textContent ?? "");
  const title = `${entries[place].label} ${number}: ${exercise.title}`;
  const said = prediction ? { prediction, first, right: right === picks.at(-1) } : {};
  /** @type {Item["views"]} */
  const views = [["Before", before]];
  if (prediction) views.push(["After", after]);
  return [
    {
      task: {
        key,
        order: 10 * place + Number(number),
        title,
        ...said,
        note,
        link: addressOf(prediction ? after : before),
      },
      ...{ question: prose("p", exercise.question), outcome: prediction ? outcomeOf(exercise, answer) : undefined },
      ...{ chapter, figure: exercise.figure, views },
    },
  ];
}

/** @type {(app: App, item: Item, refresh: () => void) => HTMLElement} */
function lineOf({ answers }, { task }, refresh) {
  const { key, title, prediction, right, note } = task;
  const mark = prediction ? `${right ? "✓" : "✗"} ${prediction}` : "";
  if (!isOwnFigure(key)) return h("li", {}, h("strong", {}, title), h("p", {}, mark), h("p", { class: "note" }, note));
  const prompt = "What does it show?";
  const box = h("textarea", { rows: 2, maxlength: MOST_IN_NOTE, placeholder: prompt, "aria-label": prompt }, note);
  box.addEventListener("input", () => {
    task.note = box.value;
    answers.set(key, { note: box.value });
  });
  function remove() {
    answers.replace(Object.fromEntries(Object.entries(answers.all).filter(([own]) => own !== key)));
    refresh();
  }
  return h("li", {}, h("strong", {}, title), " ", button("Remove", remove, { class: "link" }), box);
}

/** A menu of the open chapter's figures, and a button that adds one as the student has set it. @type {(app: App, figures: Figure[], inView: string, refresh: () => void) => HTMLElement} */
function adder(app, figures, inView, refresh) {
  const choices = options(figures.map(({ name, title }) => [name, title]));
  const menu = h("select", { name: "figure", "aria-label": "Figure to add" }, ...choices);
  menu.value = inView;
  async function add() {
    const { state } = await shareable(app, true, false);
    const link = writeLink({ ...state, ...WHOLE, figure: menu.value, exercise: 0, question: "", task: "" });
    const stem = `own.${state.chapter.name}_${menu.value}_`;
    let number = 1;
    while (![undefined, link].includes(app.answers.all[stem + number]?.link)) number++;
    const question = `${state.chapter.label}: ${menu.selectedOptions[0].text}, own settings${number > 1 ? ` (${number})` : ""}`;
    app.answers.set(stem + number, { question, link });
    refresh();
  }
  return h(
    "div",
    { class: "buttons" },
    menu,
    button("Add this figure as I have set it", () => app.notices.attempt(add)),
  );
}

/** @type {(app: App, figures: Figure[], inView: string) => Promise<void>} */
export async function showHomework(app, figures, inView) {
  const { answers } = app;
  const refresh = () => app.notices.attempt(() => showHomework(app, figures, inView));
  const listing = Object.entries(answers.all).map(([key, answer]) => itemOf(app, key, answer));
  const items = (await Promise.all(listing)).flat().sort((a, b) => a.task.order - b.task.order);
  const name = h("input", { type: "text", name: "student", maxlength: 100, autocomplete: "name" });
  name.value = answers.all[NAME]?.note ?? "";
  name.addEventListener("input", () => answers.set(NAME, { note: name.value }));
  const [status, closing] = [h("p", { role: "status" }), new AbortController()];

  async function save() {
    if (!name.value.trim() && !status.textContent) {
      name.focus();
      return void fill(
        status,
        "Give your name, so that your lecturer knows whose file it is. Or press again to save without it.",
      );
    }
    saver.disabled = true;
    /** @type {Section[]} */
    const sections = [];
    for (const item of items) {
      fill(status, `Drawing the figures of answer ${sections.length + 1} of ${items.length}. Close this to stop.`);
      const plates = [];
      for (const [label, state] of item.views)
        plates.push({ label, link: addressOf(state), ...(await redraw(app, item, state, closing.signal)) });
      sections.push({ ...item, plates });
    }
    closing.signal.throwIfAborted();
    const file = `${["homework", ...(name.value.match(/[\p{L}\p{N}]+/gu) ?? [])].join("-")}.html`;
    download(file, homeworkFile(name.value.trim(), sections, answers.all));
    fill(status, `Hand in the file ${file}. It has ${counted(items.length, "answer")}.`);
    saver.disabled = false;
  }

  function clear() {
    const before = answers.all;
    answers.replace({});
    dialog.close();
    const run = () => answers.replace({ ...before, ...answers.all });
    app.notices.tell("Your answers are cleared.", { action: { label: "Undo", run } });
  }

  const attempt = () =>
    app.notices.attempt(() => save().catch((error) => closing.signal.aborted || Promise.reject(error)));
  const saver = button("Save as one file", attempt, { class: "primary", disabled: items.length === 0 });
  const inLink = answers.areInLink && items.length > 0;
  const dialog = openDialog(
    "Your homework",
    items.length > 0
      ? h("ul", { class: "answered" }, ...items.map((item) => lineOf(app, item, refresh)))
      : h(
          "p",
          {},
          "There is nothing here yet. Answer an exercise at the end of a chapter, or your lecturer's question.",
        ),
    adder(app, figures, inView, refresh),
    h("label", { class: "tick" }, "Your name", name),
    h("div", { class: "buttons" }, saver, items.length > 0 && button("Clear my answers", clear)),
    status,
    inLink &&
      h(
        "p",
        { class: "note" },
        "These answers are kept apart from those in other pages. Open this link in a tab of its own to gather them.",
      ),
    inLink &&
      copyable("Link to your answers", addressOf({ ...app.store.state, embed: false, fit: false, hide: "" })).element,
    h(
      "p",
      { class: "note" },
      `${answers.risk} Nothing is sent to a server. To go on with a file that you saved, or to get a class's files as one table, drop them on this page or `,
      button("choose them", pickFile, { class: "link" }),
      ".",
    ),
    classSize() > 0 && button("Show the class's table again", () => showClass(app, [])),
  );
  dialog.addEventListener("close", () => closing.abort());
}
