/** The model of the reader's clusters, and further points that it places. */

/** @import { UserData } from "../../sources/record.js" */
/** @import { Pool } from "../../workers/pool.js" */
/** @import { Triplets } from "../../workers/types.js" */
/** @import { Found, Placed, Work } from "./types.js" */

import { join } from "../../base/bytes.js";
import { NO_LABEL } from "../../base/sets.js";
import { checkLimits } from "../../sources/limits.js";
import { givenSource } from "../../workers/solve.js";

/** An added point is linked to so many of the points that were there. */
export const NEAREST = 3;

/**
 * A model that places points in one level's clusters, and the points that it learned from.
 * @param {Pool} pool
 * @param {Found} found
 * @param {Work} work
 * @param {number} level
 * @param {{ names?: string[], signal?: AbortSignal }} [more] the clusters' names, by id
 */
export function teach(pool, { data, options, solution, values }, work, level, { names = [], signal } = {}) {
  const added = new Float64Array(work.values.subarray(values.length));
  return pool.run("teach", [options, added, work.labels[level], [solution.result.verdict, data.columns, names]], {
    source: data.source,
    signal,
  });
}

/** @type {(pool: Pool, found: Found, work: Work, level: number, added: UserData, signal?: AbortSignal) => Promise<Placed>} */
export async function place(pool, found, work, level, added, signal) {
  const { dimension, count } = work.data.source;
  // An array with one axis is read as a column, but here it can only be a single point.
  const isPoint = dimension > 1 && added.source.dimension === 1 && added.source.count === dimension;
  const source = isPoint
    ? givenSource({ values: new Float64Array(added.contents.values), dimension, labels: null })
    : added.source;
  checkLimits({ count: count + source.count, dimension });
  const { model, exemplars } = await teach(pool, found, work, level, { signal });
  const { prediction, nearest, values } = await pool.run(
    "place",
    [model, isPoint ? undefined : added.columns, NEAREST],
    { source, signal },
  );
  const placed = { labels: prediction.labels, novel: prediction.outliers, nearest: nearest.map((k) => exemplars[k]) };
  return { ...placed, ...joined(work, added, values) };
}

/**
 * The data followed by more points. Their classes and other columns are matched by name.
 * @type {(work: Work, added: UserData, own: Float64Array) => Pick<Work, "data" | "values" | "truth">}
 */
function joined({ data, values: before, truth: known }, added, own) {
  const { dimension, count } = data.source;
  /** @type {<Value>(value: (i: number) => Value, length?: number) => Value[]} */
  const each = (value, length = own.length / dimension) => Array.from({ length }, (_, i) => value(i));
  const classOf = (/** @type {number} */ i) => added.classNames?.[added.contents.labels?.[i] ?? NO_LABEL];
  const classNames = data.classNames && [...new Set([...data.classNames, ...(added.classNames ?? [])])];
  const truth = known && join([known, each((i) => (classNames?.indexOf(classOf(i) ?? "") ?? -1) >>> 0)], Uint32Array);
  const source = givenSource({ values: join([before, own], Float64Array), dimension, labels: truth });
  const { values } = source;
  const names = [
    ...(data.names ?? each((i) => String(i + 1), count)),
    ...each((i) => added.names?.[i] ?? `${added.name} ${i + 1}`),
  ];
  const others = data.others?.map((column) => {
    const theirs =
      added.others?.find(({ name }) => name === column.name)?.values ??
      (column.kind === "texts" ? added.names : undefined);
    return { ...column, values: [...column.values, ...each((i) => theirs?.[i] ?? "")] };
  });
  const images = data.images && { ...data.images, values };
  return {
    values,
    truth,
    data: { ...data, source, names, classNames, others, images, tracks: data.tracks && values, pixels: undefined },
  };
}

/** Some links, followed by those of the added points. @type {(links: Triplets, work: Work) => Triplets} */
export function withAdded(links, { nearest, added, labels }) {
  if (added === 0) return links;
  const first = labels[0].length - added;
  return {
    rows: join([links.rows, nearest.map((_, k) => first + Math.floor(k / NEAREST))], Uint32Array),
    columns: join([links.columns, nearest], Uint32Array),
    values: join([links.values, Array.from(nearest, (_, k) => 1 / (1 + (k % NEAREST)))], Float64Array),
  };
}
