/** Opens a result that the page exported. */

/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */

import { quoted } from "../base/format.js";
import { isOwn } from "../sources/library.js";
import { FORMAT, fromRecord } from "../sources/record.js";
import { forgetClusters, OUTDATED, readLink } from "../state/link.js";

/**
 * @param {App} app
 * @param {Loaded[]} files
 * @returns {boolean} false if the files are something else
 */
export function openResult(app, files) {
  const start = new TextDecoder().decode(files[0].bytes.subarray(0, 256));
  if (files.length > 1 || !/^\s*\{/.test(start) || !start.includes(`"${FORMAT}"`)) return false;
  let saved;
  try {
    saved = JSON.parse(new TextDecoder().decode(files[0].bytes));
  } catch {
    throw new Error("The JSON is damaged. Export the result again.");
  }
  if (saved.format !== FORMAT || typeof saved.link !== "string") {
    throw new Error("This JSON is not a result that the lab exported. Give the points as CSV or as an array.");
  }
  const { state, notices, isOutdated } = readLink(saved.link, app.store.chapters);
  const data = isOwn(state) && saved.data && fromRecord(saved.data);
  app.library.add((saved.added ?? []).map(fromRecord));
  const { embed, fit } = app.store.state;
  const opened = { ...state, ...(data && { fingerprint: data.fingerprint }), embed, fit };
  if (data) app.library.keep(data, opened);
  // After edits, `result` is what the screen showed, and `found` what the method gave.
  const found = saved.found ?? saved.result;
  const isSearch = Array.isArray(found?.labels) && (found.choice || !saved.options?.clusters);
  // Python may have used weights of its own, so Explore never solves again unasked.
  if (isSearch || (state.chapter.keepsWork && Array.isArray(found?.labels))) app.library.stored.hold(opened, found);
  else app.library.stored.drop();
  app.refresh();
  app.store.set(opened, { step: true, exact: true });
  for (const notice of notices) app.notices.tell(notice);
  if (isSearch) offerSolving(app, found.method, isOutdated);
  else if (isOutdated) app.notices.tell(OUTDATED);
  return true;
}

/**
 * @param {App} app
 * @param {string} method
 * @param {boolean} isOutdated
 */
function offerSolving({ library, notices, refresh, store }, method, isOutdated) {
  function run() {
    library.stored.drop();
    const forgotten = isOutdated ? forgetClusters(store.state) : undefined;
    store.set(forgotten?.changes ?? {});
    refresh();
    for (const notice of forgotten?.notices ?? []) notices.tell(notice);
  }
  const remark = isOutdated ? " Its search has changed since, so a new one may differ." : "";
  notices.tell(`The labels of ${quoted(String(method))} are those that the file stored.${remark}`, {
    action: { label: "Solve again", run },
  });
}
