/** Takes the files that a link waits for. They may come in any order, and in any groups. */

/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */

import { listed, quoted } from "../base/format.js";
import { isCalled, neededFiles, readAsLinked } from "../sources/files.js";

/** The data in some files, if it is that which a link names. @type {(files: Loaded[], named: { fingerprint: string, read: string }) => Promise<import("../sources/record.js").UserData | undefined>} */
async function matching(files, named) {
  const data = await readAsLinked(files, named).catch(() => {});
  return data?.fingerprint === named.fingerprint ? data : undefined;
}

/**
 * @param {App} app
 * @param {Loaded[]} given
 * @returns {Promise<{ isTaken: boolean, changed?: Loaded[] }>} `changed` are the link's own files, if they hold other data now
 */
export async function supply({ store: { state }, library }, given) {
  const lacking = library.lacking(state);
  const isNeeded = (/** @type {Loaded} */ file) => lacking.flatMap(neededFiles).some((name) => isCalled(name)(file));
  const earlier = library.gathered.filter((file) => !given.some(({ name }) => name === file.name));
  library.gathered = [...earlier, ...given].filter(isNeeded);
  let isFound = false;
  /** @type {Loaded[][]} */
  const changed = [];
  /** @type {Loaded[] | undefined} */
  let own;
  for (const wanted of lacking) {
    const named = neededFiles(wanted).map((name) => library.gathered.filter(isCalled(name)));
    const isNamed = named.some((files) => files.length > 0);
    if (isNamed && named.some((files) => files.length === 0)) continue;
    // Files that were renamed are known by what they hold.
    const files = isNamed ? named.flat() : given.filter((file) => !isNeeded(file));
    const data = files.length > 0 && (await matching(files, wanted));
    if (data && wanted === state) library.keep({ ...data, files }, state);
    else if (data) library.add([data]);
    else if (wanted === state && (isNamed || !state.fingerprint)) own = files;
    else if (isNamed) changed.push(files);
    isFound ||= !!data;
  }
  library.gathered = library.gathered.filter((file) => ![own ?? [], ...changed].flat().includes(file));
  if (changed.length > 0 && !isFound && !own) {
    const names = listed(changed.flat().map(({ name }) => quoted(name)));
    throw new Error(`The points of ${names} are not those that were added to these clusters. Give the earlier file.`);
  }
  return { isTaken: isFound || given.some(isNeeded), changed: own };
}
