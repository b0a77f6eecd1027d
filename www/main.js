/** Starts the page: link state → worker pool → chapter. */

/** @import { App, Chapter, Page } from "./chapters/types.js" */

import { CHAPTERS } from "./chapters/index.js";
import { fromBase64, Pool } from "./core/pool.js";
import { defaultWorkers, webWorkers } from "./core/threads.js";
import { Library, mendModel } from "./data/library.js";
import { checkLimits } from "./data/limits.js";
import { part } from "./parts.js";
import { Runner } from "./runner.js";
import { Store } from "./state/store.js";
import { createFrame } from "./ui/frame.js";
import { Notices } from "./ui/notices.js";

async function start() {
  const { binary } = await part("core");
  const store = new Store();
  const notices = new Notices(() => {
    runner.halt("done");
    notices.tell("Cancelled. The figures do not show these settings.", {
      action: { label: "Run again", run: app.refresh },
    });
  });
  const pool = new Pool({
    wasm: fromBase64(binary.encoded),
    spawn: webWorkers(binary.source),
    size: defaultWorkers(),
    onDeath: (message) => notices.tell(message),
  });
  /** @type {{ chapter: Chapter, page: Page } | undefined} */
  let open;
  const runner = new Runner(async (signal) => {
    const { state } = store;
    const data = await app.library.get(state);
    if (data) checkLimits(data.source);
    signal.throwIfAborted();
    await open?.page.update(state, signal);
  }, notices);
  /** @type {App} */
  const app = { store, pool, notices, library: new Library(pool), slot: () => runner.slot(), refresh: () => show([]) };
  const frame = createFrame(app);

  /** @param {string[]} remarks */
  function show(remarks) {
    notices.clear();
    for (const remark of remarks) notices.tell(remark);
    const chapter = CHAPTERS[store.state.chapter];
    for (const mend of [mendModel, chapter.mend]) {
      const mended = mend?.(store.state);
      if (!mended) continue;
      store.mend(mended.changes);
      notices.tell(mended.notice);
    }
    if (open?.chapter !== chapter) {
      runner.forget();
      open = { chapter, page: chapter.open(app) };
      frame.open(chapter, open.page);
    }
    frame.show(store.state);
    runner.request();
  }

  store.onChange = (_, cause) => show(cause.notices);
  store.start();
}

start().catch((error) => {
  document.documentElement.dataset.state = "error";
  document.querySelector("#fallback p")?.replaceChildren(`The lab could not start. ${error.message}`);
});
