/**
 * A user's data as plain JSON. Links, saved pages and exported results all hold this one record,
 * so its fields keep their meaning for good. docs/links.md is its reference.
 */

/** @import { Contents } from "../workers/types.js" */
/** @import { Data } from "./types.js" */

import { fromBase64, through, toBase64Url } from "../base/bytes.js";
import { hashOf, NO_LABEL } from "../base/sets.js";
import { givenSource, listOf, numbered } from "../workers/solve.js";
import { checkLimits, MOST_REGRESSED } from "./limits.js";

/** The value of `format` in an exported result. */
export const FORMAT = "subspace-lab";

/** Data, and likewise edits, are put into a link only if they take at most this many characters. Mail and chat programs cut longer links. */
export const MOST_IN_LINK = 6000;
/** More values than this would hardly ever fit, so we do not try to compress them. */
const MOST_TRIED = 50_000;
const MOST_UNPACKED = 4e6;

/** @typedef {Data & { name: string, fingerprint: string, contents: Contents, files?: import("../workers/examine.js").Loaded[] }} UserData */

/** Tells one data set from another, whatever file held it and in whatever precision. @param {Contents} contents */
function fingerprint({ values, dimension, labels }) {
  const step = 2 ** 14;
  function* parts() {
    yield [dimension];
    for (let k = 0; k < values.length; k += step)
      yield new Uint32Array(new Float64Array(values.subarray(k, k + step)).buffer);
    yield labels ?? [];
  }
  return hashOf(parts());
}

/** The row number of each point, from 1. @type {(count: number, leftOut: number[]) => string[]} */
function rowNames(count, leftOut) {
  const gaps = new Set(leftOut);
  return Array.from({ length: count + gaps.size }, (_, row) => row).flatMap((row) =>
    gaps.has(row) ? [] : String(row + 1),
  );
}

/**
 * @param {string} name
 * @param {Contents} contents
 * @returns {UserData}
 */
export function userData(name, contents) {
  const { labels, classNames, image, names, columns, pixels, tracks, others, leftOut = [] } = contents;
  const source = givenSource(contents);
  checkLimits(source);
  // The source may have them in single precision, and then the page keeps no other copy.
  const { values } = source;
  // Saving as JSON turns −0 into 0, and every kind of NaN into one. That must not change the fingerprint.
  let hasGaps = false;
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k])) [values[k], hasGaps] = [Number.NaN, true];
    else values[k] += 0;
  }
  return {
    name: name.slice(0, 200),
    contents: { ...contents, values },
    source,
    fingerprint: fingerprint({ ...contents, values }),
    classes: labels ? new Set(labels).add(NO_LABEL).size - 1 : undefined,
    classNames: classNames ?? undefined,
    images: image
      ? { width: image.width, height: image.height, columnMajor: image.columnMajor, values, colours: contents.colours }
      : undefined,
    names: names ?? (leftOut.length > 0 ? rowNames(source.count, leftOut) : undefined),
    others,
    leftOut,
    columns: columns ?? undefined,
    pixels: pixels ?? undefined,
    tracks: tracks ? values : undefined,
    hasGaps,
  };
}

/** What an analysis must know of some points beside their values. @type {(data: Data) => import("../workers/types.js").About} */
export const aboutOf = ({
  name = "",
  contents,
  names = null,
  classNames = null,
  columns = null,
  others = [],
  leftOut = [],
}) => ({
  name,
  // The page's own names are row numbers if the file has none.
  names: contents ? contents.names : names,
  classNames,
  columns,
  others,
  leftOut,
  image: contents?.image,
  ...(contents?.encoding && { encoding: contents.encoding }),
});

/** @param {Pick<UserData, "name" | "contents">} data */
export function toRecord({ name, contents }) {
  const { dimension, values, labels, names, classNames, columns, image, pixels, tracks, others, leftOut } = contents;
  if (values.length > MOST_REGRESSED.values) {
    throw new Error("This data is too large to be saved inside a page or a result. Export its points as CSV instead.");
  }
  return {
    name,
    dimension,
    values: Array.from(values),
    labels: labels && listOf(labels),
    names,
    classNames,
    columns: columns ?? undefined,
    image,
    pixels: pixels ? Array.from(pixels) : undefined,
    tracks,
    others: others?.length ? others : undefined,
    leftOut: leftOut?.length ? leftOut : undefined,
    encoding: contents.encoding?.sources.length || contents.encoding?.log_counts ? contents.encoding : undefined,
  };
}

/**
 * Older records have no field `pixels`. They give a pixel's position only in its name, such as "row 3, column 7".
 * @param {string[] | undefined} names
 */
function pixelsFromNames(names) {
  const positions = names?.map((name) => /^row ([1-9]\d*), column ([1-9]\d*)$/.exec(name));
  return positions?.every((found) => found !== null)
    ? positions.flatMap(([, row, column]) => [Number(row) - 1, Number(column) - 1])
    : undefined;
}

/**
 * A record may have been edited or cut short, so every field is checked.
 * @param {any} record
 */
export function fromRecord(record) {
  const {
    name,
    dimension,
    values,
    labels,
    names,
    classNames,
    columns,
    image,
    pixels,
    tracks,
    others = [],
    leftOut = [],
  } = record ?? {};
  const count = values?.length / dimension;
  const whole = (/** @type {unknown} */ value) => Number.isInteger(value) && Number(value) > 0;
  const isIndex = (/** @type {unknown} */ value) => value === 0 || whole(value);
  const texts = (/** @type {unknown} */ list) => Array.isArray(list) && list.every((text) => typeof text === "string");
  /** @param {any} column */
  const isColumn = (column) =>
    typeof column?.name === "string" &&
    ["numbers", "classes", "texts"].includes(column.kind) &&
    texts(column.values) &&
    column.values.length === count;
  const sound =
    typeof name === "string" &&
    Array.isArray(values) &&
    [dimension, count].every(whole) &&
    values.every((value) => value === null || Number.isFinite(value)) &&
    (!labels || (Array.isArray(labels) && labels.length === count)) &&
    (!names || (texts(names) && names.length === count)) &&
    Array.isArray(others) &&
    others.every(isColumn) &&
    Array.isArray(leftOut) &&
    leftOut.every((row, k) => isIndex(row) && row < count + leftOut.length && !(row <= leftOut[k - 1])) &&
    (!classNames || texts(classNames)) &&
    (!columns || (texts(columns) && columns.length === dimension)) &&
    (!pixels || (Array.isArray(pixels) && pixels.length === 2 * count && pixels.every(isIndex))) &&
    (!image || ([image.width, image.height].every(whole) && image.width * image.height === dimension));
  if (!sound) throw new Error("Its data is damaged.");
  const described = {
    names,
    classNames,
    columns,
    image,
    others,
    leftOut,
    encoding: Array.isArray(record.encoding?.sources) ? record.encoding : undefined,
    tracks: tracks === true && dimension % 2 === 0,
  };
  const positions = pixels ?? pixelsFromNames(names);
  return userData(name, {
    dimension,
    values: Float64Array.from(values, (value) => value ?? Number.NaN),
    labels: labels ? numbered(labels) : null,
    pixels: positions ? Uint32Array.from(positions) : null,
    ...described,
  });
}

/**
 * @param {UserData} data
 * @param {UserData[]} added the points that were added to its clusters
 * @returns {Promise<string | undefined>} undefined if it is too large for a link
 */
export async function packForLink(data, added) {
  if ([data, ...added].some(({ contents }) => contents.values.length > MOST_TRIED)) return undefined;
  const json = new TextEncoder().encode(
    JSON.stringify({ ...toRecord(data), added: added.length > 0 ? added.map(toRecord) : undefined }),
  );
  const packed = toBase64Url(await through(json, new CompressionStream("deflate")));
  return packed.length <= MOST_IN_LINK && json.length <= MOST_UNPACKED ? packed : undefined;
}

/** The data in a link, followed by any points that were added to it. @param {string} packed */
export async function unpackFromLink(packed) {
  try {
    const json = await through(fromBase64(packed), new DecompressionStream("deflate"), MOST_UNPACKED);
    const record = JSON.parse(new TextDecoder().decode(json));
    return /** @type {UserData[]} */ ([record, ...(record.added ?? [])].map(fromRecord));
  } catch {
    throw new Error(
      "The data in this link is damaged; it may have been cut short. Ask for the link again, or for the file.",
    );
  }
}
