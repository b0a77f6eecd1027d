/** Reads a user's files with the core's file readers. */

/** @import { Loaded } from "../workers/examine.js" */
/** @import { Reading } from "../base/types.js" */

import { examineWith } from "../workers/examine.js";
import { webWorkers } from "../workers/threads.js";
import { MOST, MOST_BYTES } from "./limits.js";
import { userData } from "./record.js";

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {AbortSignal} [signal]
 */
export async function examine(files, reading, signal) {
  // The limits leave some room, since a file may hold other columns and variables beside the points.
  const limits = { values: 1.5 * MOST.values, bytes: 1.5 * MOST_BYTES };
  return examineWith(webWorkers, files, { ...reading, limits }, signal);
}

/**
 * The data in some files, as a link reads them. Links from version 0.1 left categories and dates out without saying so.
 * @type {(files: Loaded[], link: { read: string, fingerprint: string }, name?: string, signal?: AbortSignal) => Promise<import("./record.js").UserData>}
 */
export async function readAsLinked(files, { read, fingerprint }, name, signal) {
  /** @param {Reading} more */
  async function dataWith(more) {
    const { contents, understood, error } = await examine(files, { ...JSON.parse(read || "{}"), ...more }, signal);
    if (!contents) throw new Error(`${name}: ${error?.message}`);
    return userData(name ?? titleOf(files, understood), contents);
  }
  const data = await dataWith({});
  if (!fingerprint || data.fingerprint === fingerprint) return data;
  const plain = await dataWith({ numbers_only: true }).catch(() => data);
  return plain.fingerprint === fingerprint ? plain : data;
}

/** The folder that holds all these files, if one does. @param {{ name: string }[]} files */
function folderOf(files) {
  const folder = `${files[0].name.split("/")[0]}/`;
  return files.length > 1 && files.every(({ name }) => name.startsWith(folder)) ? folder : undefined;
}

/**
 * What to call the data: its file, or its folder.
 * @param {{ name: string }[]} files
 * @param {import("../base/types.js").Understood} [understood]
 */
export function titleOf(files, understood) {
  const data = understood?.files.find(
    ([name, role]) => role === "data" && files.some((file) => file.name === name),
  )?.[0];
  const known = new Set(understood?.files.map(([name]) => name));
  const others = files.filter(({ name }) => !known.has(name));
  return (
    folderOf(files)?.slice(0, -1) ??
    data ??
    (others.length > 1 && understood?.format === "images" ? "images" : (others[0] ?? files[0]).name)
  );
}

/** The field `files` of a link: a folder, or a few files. It is empty for one file, and for many. @param {{ name: string }[]} files */
export function listOfFiles(files) {
  const list =
    folderOf(files) ?? (files.length > 1 && files.length <= 8 ? files.map(({ name }) => name).join("|") : "");
  return list.length <= 2000 && !files.some(({ name }) => name.includes("|")) ? list : "";
}

/**
 * The files that a link needs. Links of earlier releases name a file of labels only in their reading.
 * @param {{ name: string, files: string, read: string }} state
 * @returns {string[]}
 */
export function neededFiles({ name, files, read }) {
  const { labels = "" } = JSON.parse(read || "{}");
  return files ? files.split("|") : [name, /\.(txt|[ct]sv|npy|mat|xlsx|json)$/.test(labels) && labels].filter(Boolean);
}

/** The test for a file that has this name, or lies in the folder of this name. @param {string} name */
export const isCalled = (name) => (/** @type {{ name: string }} */ file) =>
  name.endsWith("/") ? file.name.startsWith(name) : file.name === name;
