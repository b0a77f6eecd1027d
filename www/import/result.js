/** Opening a result that the page exported. */

/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */

import { FORMAT, fromRecord } from "../sources/record.js";
import { readLink } from "../state/link.js";

/**
 * Opens an exported result.
 * @param {App} app
 * @param {Loaded[]} files
 * @returns {boolean} false if the files are something else
 */
export function openResult(app, files) {
  const start = new TextDecoder().decode(files[0].bytes.subarray(0, 64));
  if (files.length > 1 || !/^\s*\{\s*"/.test(start)) return false;
  let saved;
  try {
    saved = JSON.parse(new TextDecoder().decode(files[0].bytes));
  } catch {
    throw new Error("The JSON is damaged. Export the result again.");
  }
  if (saved.format !== FORMAT || typeof saved.link !== "string") {
    throw new Error("This JSON is not a result that the lab exported. Give the points as CSV or as an array.");
  }
  const { state, notices } = readLink(saved.link);
  const data = saved.data && app.library.keep(fromRecord(saved.data));
  app.store.set(
    { ...state, ...(data && { fingerprint: data.fingerprint }), embed: app.store.state.embed },
    { step: true },
  );
  app.refresh();
  for (const notice of notices) app.notices.tell(notice);
  return true;
}
