/** Starts the page: link state → worker pool → chapter. */

/** @import { App, Chapter, Page } from "./ui/types.js" */

import { waitFor } from "./base/errors.js";
import { checkSupport } from "./base/support.js";
import { addExercises } from "./chapters/exercises.js";
import { CHAPTERS } from "./chapters/index.js";
import { acceptFiles, pickFile } from "./import/import.js";
import { createFullLink, isFramed, joinHost } from "./share/embedded.js";
import { saveHtml, shareLink } from "./share/link.js";
import { isSynthetic, Library, mendModel } from "./sources/library.js";
import { isLong } from "./sources/limits.js";
import { fromRecord } from "./sources/record.js";
import { readLink } from "./state/link.js";
import { Store } from "./state/store.js";
import { createFrame } from "./ui/frame.js";
import { Notices } from "./ui/notices.js";
import { Runner } from "./ui/runner.js";
import { Pool } from "./workers/pool.js";
import { defaultWorkers, webWorkers } from "./workers/threads.js";

/** Whether the smaller core is likely to do. @param {import("./state/state.js").State} state */
const isPlainLab = (state) =>
  state.chapter.name === "lab" && (isSynthetic(state) || state.data === "scene") && !state.chapter.usesSearch?.(state);

/** @param {import("./state/state.js").Outline} chapter */
const entryOf = (chapter) => CHAPTERS[CHAPTERS.findIndex(({ name }) => name === chapter.name)];

export async function start() {
  checkSupport();
  const whole = async () => (await import("./workers/binary.js")).binary;
  const first =
    isPlainLab(readLink(location.hash, CHAPTERS).state) && (await import("./workers/first-binary.js")).binary;
  const binary = first || (await whole());
  const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "{}");
  const store = new Store({ chapters: CHAPTERS, home: saved.link ?? "", steps: !isFramed() });
  const notices = new Notices(() => {
    runner.halt("done");
    notices.tell("Cancelled. The figures do not show these settings.", {
      action: { label: "Run again", run: app.refresh },
    });
  });
  const pool = new Pool({
    binary,
    whole,
    workers: webWorkers,
    size: defaultWorkers(),
    onDeath: (message) => notices.tell(message),
  });
  const runner = new Runner(update, notices);
  const library = new Library(pool, pickFile);
  /** @type {App} */
  const app = {
    store,
    pool,
    notices,
    library,
    facts: {},
    slot: () => runner.slot(),
    meanwhile: (work) => runner.meanwhile(work),
    receive: async (file, state) => entryOf(state.chapter).receive?.(app, file, state) ?? state,
    refresh: () => show({ fromLink: false, notices: [] }),
  };
  /** @type {{ name: string, chapter: Chapter, page: Page, showExercises: ReturnType<typeof addExercises> } | undefined} */
  let open;
  /** Whether the user has asked for the present work, and not merely followed a link. */
  let asked = false;

  /** @param {AbortSignal} signal */
  async function update(signal) {
    if (open?.name !== store.state.chapter.name) {
      const { name } = store.state.chapter;
      const { chapter } = await entryOf(store.state.chapter).load();
      // The state may have moved on while it loaded, and then the update that follows takes over.
      if (signal.aborted || name !== store.state.chapter.name) return;
      runner.forget();
      app.facts = {};
      const page = chapter.open(app);
      open = { name, chapter, page, showExercises: addExercises(app, chapter.text, page.element) };
      frame.open(chapter, open.page);
      present(chapter);
    }
    const [{ state }, { chapter, page, showExercises }] = [store, open];
    frame.showCommand("");
    const data = await library.get(state, signal, app.refresh);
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
    await page.update(state, signal, data);
    if (signal.aborted || state !== store.state) return;
    showExercises(state, app.facts);
    frame.refit();
  }

  /** @param {import("./state/store.js").Cause} cause */
  function show(cause) {
    asked = !cause.fromLink;
    notices.clear();
    for (const remark of cause.notices) notices.tell(remark);
    if (open?.name === store.state.chapter.name) present(open.chapter);
    runner.request();
  }

  /**
   * Mends the state for a chapter, and sets the controls by it.
   * @param {Chapter} chapter
   */
  function present(chapter) {
    for (const mend of [mendModel, chapter.mend]) {
      const mended = mend?.(store.state);
      if (!mended) continue;
      store.mend(mended.changes);
      notices.tell(mended.notice);
    }
    if (store.state.figure && !Object.hasOwn(chapter.figures, store.state.figure)) {
      store.mend({ figure: "" });
      notices.tell(`This chapter's figures are ${Object.keys(chapter.figures).join(", ")}. Showing them all.`);
    }
    frame.show(store.state);
    open?.showExercises(store.state);
  }

  if (saved.data) library.keep(fromRecord(saved.data));
  const frame = createFrame(
    app,
    [
      ["Copy link", () => shareLink(app)],
      ["Embed", async (figure) => (await import("./share/embed-dialog.js")).openEmbedDialog(app, CHAPTERS, figure)],
      ["Save as HTML", () => saveHtml(app)],
    ],
    { fullLink: createFullLink(), showCode: async () => (await import("./share/code.js")).showCode(app) },
  );
  acceptFiles(app);
  if (isFramed()) joinHost(app);
  store.onChange = (_, cause) => show(cause);
  store.start();
}
