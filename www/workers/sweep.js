/** An experiment, run on a pool of workers. */

/** @import { Pool } from "./pool.js" */
/** @import { Source, Study, Tables } from "./types.js" */

import { join } from "../base/bytes.js";
import { inSlices } from "./slices.js";

/**
 * The values of every unit, in order. They do not depend on the number of workers.
 * @param {Pool} pool
 * @param {Study} study
 * @param {{ signal: AbortSignal, source?: Source, onProgress(values: () => Float64Array, share: number): void }} running
 */
export async function sweep(pool, study, { signal, source, onProgress }) {
  const call = { signal, source, background: true };
  const count = await pool.run("units", [study], call);
  const parts = await inSlices({
    count,
    // A spare lane has the next slice queued when a worker comes free.
    lanes: pool.size + 1,
    first: 1,
    milliseconds: 60,
    work: (from, to) => pool.run("sweep", [study, from, to], call),
    onProgress: (parts, done) => onProgress(() => join(parts, Float64Array), done / count),
  });
  return join(parts, Float64Array);
}

/**
 * The tables from the values so far, by name, with each row as an object.
 * @param {Pool} pool
 * @param {Study} study
 * @param {Float64Array} values
 * @param {{ signal: AbortSignal, source?: Source }} call
 * @returns {Promise<Tables>}
 */
export async function tabulate(pool, study, values, call) {
  const tables = (await pool.run("tables", [study, values], call)).map(({ table: { name, columns, rows }, csv }) => {
    const named = rows.map((row) => Object.fromEntries(columns.map((column, k) => [column, row[k]])));
    return [name, { csv, rows: named }];
  });
  return Object.fromEntries(tables);
}
