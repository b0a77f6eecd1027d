/** Starts the page: link state → worker pool → chapter. */

/** @import { App, Chapter, Page } from "./chapters/types.js" */

import { CHAPTERS } from "./chapters/index.js";
import { fromBase64 } from "./core/bytes.js";
import { Pool } from "./core/pool.js";
import { defaultWorkers, later, webWorkers } from "./core/threads.js";
import { acceptFiles } from "./data/import.js";
import { Library, mendModel } from "./data/library.js";
import { isLong } from "./data/limits.js";
import { fromRecord } from "./data/record.js";
import { part } from "./parts.js";
import { Runner, waitFor } from "./runner.js";
import { isFramed, joinHost } from "./share/embedded.js";
import { Store } from "./state/store.js";
import { checkSupport } from "./support.js";
import { createFrame } from "./ui/frame.js";
import { Notices } from "./ui/notices.js";

async function start() {
  checkSupport();
  const { binary } = await part("core");
  const saved = JSON.parse(document.getElementById("saved")?.textContent ?? "{}");
  const store = new Store({ home: saved.link ?? "", steps: !isFramed() });
  const notices = new Notices(() => {
    runner.halt("done");
    notices.tell("Cancelled. The figures do not show these settings.", {
      action: { label: "Run again", run: app.refresh },
    });
  });
  const pool = new Pool({
    wasm: fromBase64(binary.encoded),
    spawn: webWorkers(binary.source),
    fallback: later(async () => (await part("inline")).mainThread),
    size: defaultWorkers(),
    onDeath: (message) => notices.tell(message),
  });
  const runner = new Runner(update, notices);
  const library = new Library(pool);
  /** @type {App} */
  const app = {
    store,
    pool,
    notices,
    library,
    slot: () => runner.slot(),
    refresh: () => show({ fromLink: false, notices: [] }),
  };
  /** @type {{ chapter: Chapter, page: Page } | undefined} */
  let open;
  /** Whether the user has asked for the present work, and not merely followed a link. */
  let asked = false;

  /** @param {AbortSignal} signal */
  async function update(signal) {
    if (!open) return;
    const [{ state }, { chapter, page }] = [store, open];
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
  }

  /** @param {import("./state/store.js").Cause} cause */
  function show(cause) {
    asked = !cause.fromLink;
    notices.clear();
    for (const remark of cause.notices) notices.tell(remark);
    const chapter = CHAPTERS[store.state.chapter];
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
    if (open?.chapter !== chapter) {
      runner.forget();
      open = { chapter, page: chapter.open(app) };
      frame.open(chapter, open.page);
    }
    frame.show(store.state);
    runner.request();
  }

  if (saved.data) library.keep(fromRecord(saved.data));
  const frame = createFrame(app);
  acceptFiles(app);
  if (isFramed()) joinHost(app);
  store.onChange = (_, cause) => show(cause);
  store.start();
}

start().catch((error) => {
  document.documentElement.dataset.state = "error";
  document.querySelector("#fallback p")?.replaceChildren(`The lab could not start. ${error.message}`);
});
