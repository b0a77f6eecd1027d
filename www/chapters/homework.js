/** The dialog in which a student looks over their answers, and saves them with their figures as one file. */

/** @import { Plate, Section } from "../share/homework.js" */
/** @import { Answer } from "../state/answers.js" */
/** @import { State } from "../state/state.js" */
/** @import { App, Chapter, Entry } from "../ui/types.js" */

import { counted } from "../base/format.js";
import { pickFile } from "../import/import.js";
import { homeworkFile } from "../share/homework.js";
import { addressOf } from "../share/link.js";
import { NAME } from "../state/answers.js";
import { openCopy } from "../ui/copy.js";
import { copyable, openDialog } from "../ui/dialog.js";
import { button, fill, h } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { snapshotOf } from "../views/snapshot.js";
import { outcomeOf, prose } from "./exercises.js";
import { drawParts } from "./page.js";

/** @typedef {Omit<Section, "plates"> & { chapter: Chapter, figure: string, views: [label: string, state: State][] }} Item */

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

/** @type {(app: App, entries: Entry[], key: string, answer: Answer) => Promise<Item[]>} */
async function itemOf({ store }, entries, key, answer) {
  const { question, link = "", note = "", picks = [], right } = answer;
  const [name, number] = question ? [store.stateOf(link).chapter.name] : key.split(".");
  const place = entries.findIndex((entry) => entry.name === name);
  if (place < 0) return [];
  const { chapter } = await entries[place].load();
  if (question) {
    const state = store.stateOf(link);
    const task = { key, order: 10 * place, title: question, note, link: addressOf(state) };
    return [{ task, chapter, figure: state.figure, views: [["The figure", state]] }];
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

/** @param {Item} item */
function lineOf({ task: { title, prediction, right, note } }) {
  const mark = prediction ? `${right ? "✓" : "✗"} ${prediction}` : "";
  return h("li", {}, h("strong", {}, title), h("p", {}, mark), h("p", { class: "note" }, note));
}

/** @type {(app: App, entries: Entry[]) => Promise<void>} */
export async function showHomework(app, entries) {
  const { answers } = app;
  const listing = Object.entries(answers.all).map(([key, answer]) => itemOf(app, entries, key, answer));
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
    download(file, homeworkFile(name.value.trim(), sections));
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
      ? h("ul", { class: "answered" }, ...items.map(lineOf))
      : h(
          "p",
          {},
          "There is nothing here yet. Answer an exercise at the end of a chapter, or your lecturer's question.",
        ),
    h("label", { class: "tick" }, "Your name", name),
    h("div", { class: "buttons" }, saver, items.length > 0 && button("Clear my answers", clear)),
    status,
    inLink &&
      h(
        "p",
        { class: "note" },
        "This page may not store your answers, so keep this link to them. Open it in a tab of its own to gather them with your others.",
      ),
    inLink &&
      copyable("Link to your answers", addressOf({ ...app.store.state, embed: false, fit: false, hide: "" })).element,
    h(
      "p",
      { class: "note" },
      "Nothing is sent to a server. Lecturers: drop a class's files on this page, or ",
      button("choose them", pickFile, { class: "link" }),
      ", to get one table.",
    ),
  );
  dialog.addEventListener("close", () => closing.abort());
}
