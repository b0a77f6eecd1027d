/** A saved model that the user has dropped. It belongs to the points that come with it, or that are on the screen. */

/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */

import { fixed, letters, quoted } from "../base/format.js";
import { examine } from "../sources/files.js";
import { givenSource } from "../workers/solve.js";

/**
 * Gives the points on the screen the clusters of a model.
 * @type {(app: App, model: Loaded) => Promise<boolean>} false if it needs other points
 */
export async function applyModel({ adding, notices }, model) {
  try {
    const open = adding();
    if (open) return await open.applyModel(model).then(() => true);
    notices.tell(`Now give the points that the model ${quoted(model.name)} is to place.`);
  } catch (error) {
    const { code, message } = Object(error);
    if (code !== "column-mismatch") throw new Error(`${quoted(model.name)}: ${message}`);
    notices.tell(`${quoted(model.name)}: ${message} If the next file has such points, the model places them.`);
  }
  return false;
}

/**
 * One point has no clusters to show, so its place is told.
 * @type {(app: App, model: Loaded, files: Loaded[]) => Promise<boolean>} false unless the files hold one point that suits the model
 */
export async function placeOne({ pool, notices }, model, files) {
  if (files.some(({ bytes, onDisk }) => onDisk || bytes.length > 1e6)) return false;
  const { contents } = await examine(files, {});
  // An array with one axis is read as a column.
  if (!contents || ![1, contents.values.length].includes(contents.dimension)) return false;
  const source = givenSource({ values: contents.values, dimension: contents.values.length, labels: null });
  const about = contents.dimension > 1 ? { columns: contents.columns, others: contents.others } : {};
  const placed = await pool.run("predict", [model.bytes, about], { source }).catch(() => {});
  if (!placed) return false;
  const [label] = placed.labels;
  const name = placed.cluster_names?.[label];
  const cluster = `cluster ${letters(label)}${name ? `, ${quoted(name)}` : ""}`;
  const verdict =
    placed.outliers.length > 0
      ? `fits no cluster of the model. The nearest is ${cluster}`
      : `belongs to ${cluster}, with a confidence of ${fixed(placed.confidence[0], 2)}`;
  notices.tell(`The point of ${quoted(files[0].name)} ${verdict}.`);
  return true;
}
