/** Opens a page that the Python package wrote. It has the command's flags in place of a link. */

import table from "../base/table.json" with { type: "json" };
import { VERSION } from "../state/link.js";

/**
 * @param {{ flags: Record<string, string>, result: { method: string }, notebook: boolean }} saved
 * @param {import("../sources/record.js").UserData} data
 */
export function linkOf(
  { flags: { l1_ratio: ratio, tracks: _, ...flags }, result: { method }, notebook },
  { name, fingerprint },
) {
  const own = { chapter: "explore", data: "file", name, fingerprint, method, ratio, embed: String(notebook) };
  const fields = new URLSearchParams({ v: String(VERSION), recipe: String(table.recipe), ...flags, ...own });
  if (method === "omp" && flags.sigma) fields.set("tau", "1");
  for (const searched of ["sigma", "epsilon"].filter((name) => flags[name] === "auto")) {
    fields.delete(searched);
    fields.set(`auto${searched}`, "1");
  }
  return `#${fields}`;
}
