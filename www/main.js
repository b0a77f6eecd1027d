/** Starts the page. It reads the state from the link, starts the workers, and keeps the right chapter open and up to date. */

/** @import { App, Chapter } from "./ui/types.js" */

import { waitFor } from "./base/errors.js";
import { checkSupport } from "./base/support.js";
import { CHAPTERS } from "./chapters/index.js";
import { openPage } from "./chapters/page.js";
import * as frontCode from "./front/index.js";
import { front } from "./front/outline.js";
import { acceptFiles, pickFile } from "./import/import.js";
import { createFullLink, isFramed, joinHost } from "./share/embedded.js";
import { saveHtml, shareLink } from "./share/link.js";
import { joinNotebook } from "./share/notebook.js";
import { Library, mendModel } from "./sources/library.js";
import { isLong } from "./sources/limits.js";
import { fromRecord } from "./sources/record.js";
import { Answers } from "./state/answers.js";
import { problemOf } from "./state/link.js";
import { Store } from "./state/store.js";
import { createFrame } from "./ui/frame.js";
import { Notices } from "./ui/notices.js";
import { Runner } from "./ui/runner.js";
import { Pool } from "./workers/pool.js";
import { defaultWorkers, webWorkers } from "./workers/threads.js";

/** @type {import("./ui/types.js").Entry[]} */
const PAGES = [...CHAPTERS, { ...front, load: async () => frontCode }];

/** @param {import("./state/state.js").Outline} chapter */
const entryOf = (chapter) => PAGES[PAGES.findIndex(({ name }) => name === chapter.name)];

/** @type {Promise<import("./workers/protocol.js").Binary> | undefined} */
let core;

/** The core is most of the site's bytes, and the front page needs it only once its button is pressed. */
function loadCore() {
  core ??= import("./workers/binary.js").then(({ binary }) => binary);
  core.catch(() => (core = undefined));
  return core;
}

export async function start() {
  checkSupport();
  const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "{}");
  const savedData = saved.data && fromRecord(saved.data);
  const home = saved.link ?? `#chapter=${front.name}`;
  const store = new Store({ chapters: PAGES, home, steps: !isFramed() });
  const notices = new Notices(() => {
    if (runner.cancelErrands()) return;
    const attempted = store.state;
    runner.halt("done");
    library.model = undefined;
    if (retreat())
      notices.tell("Cancelled. You are back at the last result.", {
        action: { label: "Run again", run: () => store.set(attempted) },
      });
    else
      notices.tell("Cancelled. The figures do not show these settings.", {
        action: { label: "Run again", run: app.refresh },
      });
  });
  const workers = { binary: loadCore, workers: webWorkers, onDeath: notices.tell.bind(notices) };
  const pool = new Pool({ ...workers, size: defaultWorkers() });
  const analyst = new Pool({ ...workers, size: 1 });
  const runner = new Runner(update, notices);
  const library = new Library(pool, pickFile);
  /** @type {Parameters<App["watch"]>[0][]} those of the open chapter */
  let watchers = [];
  /** @type {App} */
  const app = {
    store,
    pool,
    analyst,
    notices,
    library,
    answers: new Answers(store),
    chapters: CHAPTERS,
    showHomework: () =>
      notices.attempt(async () =>
        (await import("./chapters/homework.js")).showHomework(app, open?.page.contents.figures ?? [], frame.inView()),
      ),
    watch: (show) => void watchers.push(show),
    slot: () => runner.slot(),
    errand: (work) => runner.errand(work),
    shownState: () => shown ?? store.state,
    adding: () => open?.page.contents.adding,
    receive: async (file, state) => entryOf(state.chapter).receive?.(app, file, state) ?? state,
    refresh: () => show({ fromLink: false, notices: [] }),
  };
  /** @type {{ name: string, chapter: Chapter, page: ReturnType<typeof openPage> } | undefined} */
  let open;
  /** Whether the user has asked for the present work, and not merely followed a link. */
  let asked = false;

  /** @type {import("./state/state.js").State | undefined} */
  let shown;

  /** After work that did not end, returns to the state that the figures show, if they hold the reader's work or other data. */
  function retreat() {
    const { state } = store;
    if (!asked || shown?.chapter !== state.chapter || problemOf(shown) === problemOf(state)) return false;
    if (!state.chapter.keepsWork && library.fileOf(shown) === library.fileOf(state)) return false;
    store.set(shown, { exact: true });
    return true;
  }

  /** @param {AbortSignal} signal */
  async function update(signal) {
    try {
      await compute(signal);
    } catch (error) {
      const { message, detail, waiting } = Object(error);
      if (Object(error).code === "not-loaded") Object(error).action = { label: "Try again", run: app.refresh };
      if (signal.aborted || waiting || !retreat()) throw error;
      notices.tell(`${message} You are back at the last result.`, { error: true, detail });
    }
  }

  /** @param {AbortSignal} signal */
  async function compute(signal) {
    if (open?.name !== store.state.chapter.name) {
      const { name } = store.state.chapter;
      if (name !== front.name) loadCore();
      const { chapter } = await entryOf(store.state.chapter).load();
      // If the state changed while the chapter loaded, the next update takes over.
      if (signal.aborted || name !== store.state.chapter.name) return;
      runner.forget();
      analyst.release();
      watchers = [];
      open = { name, chapter, page: openPage(app, chapter) };
      frame.open(chapter.text, open.page.article, open.page.contents);
      present(open);
    }
    const [{ state }, { chapter, page }] = [store, open];
    frame.showCommand("");
    const data = await (chapter.dataOf?.(app, state, signal) ?? library.get(state, signal, app.refresh));
    signal.throwIfAborted();
    const command = chapter.command(state, data);
    frame.showCommand(command);
    try {
      if (isLong(chapter.size?.(state, data) ?? data.source, state, chapter.solutions(state)) && !asked) {
        throw waitFor("This link asks for long work, which may take a minute or more.", {
          label: "Run",
          run: app.refresh,
        });
      }
    } catch (error) {
      throw Object(error).code === "too-large" ? Object.assign(Object(error), { detail: command }) : error;
    }
    await page.update(state, data, signal);
    if (signal.aborted) return;
    // A chapter may have mended the state, and the reader may have changed it since.
    shown = problemOf(state) === problemOf(store.state) ? store.state : state;
    library.note(shown);
    frame.refit();
  }

  /** @param {import("./state/store.js").Cause} cause */
  function show(cause) {
    asked = !cause.fromLink;
    app.answers.follow();
    notices.clear();
    for (const remark of cause.notices) notices.tell(remark);
    const { left } = cause;
    if (left) {
      const run = () => store.set(left, { step: true, exact: true });
      notices.tell("These are other clusters, so your names and edits are put aside.", {
        action: { label: "Undo", run },
      });
    }
    if (open?.name === store.state.chapter.name) present(open);
    runner.request();
  }

  /**
   * Corrects settings that the chapter cannot use, and shows the state in the controls.
   * @param {NonNullable<typeof open>} open
   */
  function present({ chapter, page }) {
    for (const mend of [mendModel, chapter.mend]) {
      const mended = mend?.(store.state);
      if (!mended) continue;
      store.mend(mended.changes);
      notices.tell(mended.notice);
    }
    const figures = page.contents.figures.map(({ name }) => name);
    if (store.state.figure && !figures.includes(store.state.figure)) {
      store.mend({ figure: "" });
      notices.tell(`This chapter's figures are ${figures.join(", ")}. Showing them all.`);
    }
    for (const show of [...watchers, fullLink.show, frame.show]) show(store.state);
  }

  if (savedData) library.keep(savedData, store.stateOf(home));
  library.add((saved.added ?? []).map(fromRecord));
  if (saved.result) library.stored.hold(store.stateOf(home), saved.found ?? saved.result);
  const fullLink = createFullLink();
  const frame = createFrame(app, {
    fullLink: fullLink.element,
    copyLink: () => shareLink(app),
    embed: async (figure) => (await import("./share/embed-dialog.js")).openEmbedDialog(app, figure),
    save: () => saveHtml(app),
    showCode: async () => (await import("./share/code.js")).showCode(app),
    showContents: async () => (await import("./chapters/contents.js")).showContents(CHAPTERS),
  });
  app.answers.onChange = () => {
    open?.page.showAnswers();
    for (const show of [fullLink.show, frame.showQuestion]) show(store.state);
  };
  acceptFiles(app);
  if (isFramed()) joinHost(app);
  store.onChange = (_, cause) => show(cause);
  store.start();
  if (saved.notebook) app.tellNotebook = joinNotebook(app);
  if (saved.note) notices.tell(saved.note);
}
