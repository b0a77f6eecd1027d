/** The clusters as the reader has made them: a result, with their edits applied in turn. Nothing else changes them. */

/** @import { Edit } from "../../state/journal.js" */
/** @import { Found, Placed, Work } from "./types.js" */

import { join } from "../../base/bytes.js";
import { NO_LABEL } from "../../base/sets.js";
import { spell } from "../../state/journal.js";
import { overlaps } from "./naming.js";

/** @type {Record<string, (work: Work, edit: Edit, put: (points: number[], id: number) => void) => void>} */
const APPLY = {
  /** Gives each of `ids` its text. The same set of points at another level gives up the name that it had there. */
  name(work, { level, ids, texts }) {
    for (const { other, id, own, share, otherShare } of overlaps(work, level))
      if (ids.includes(own) && share === 1 && otherShare === 1) work.names[other].delete(id);
    for (const [k, id] of ids.entries()) work.names[level].set(id, (texts[k] ?? "").trim().slice(0, 80));
  },
  /** Puts the first of `ids` into the second, which takes its name unless it has one. */
  merge({ labels, names }, { level, ids: [from, into = from] }) {
    labels[level] = labels[level].map((id) => (id === from ? into : id));
    const name = names[level].get(into) || names[level].get(from);
    names[level].delete(from);
    if (name) names[level].set(into, name);
  },
  /** Moves a set to a cluster, or to a new one if none is given. */
  move: (work, { ids, sets }, put) => put(sets.flat(), ids[0] ?? work.nextId++),
  aside: (_, { sets }, put) => put(sets.flat(), NO_LABEL),
  /** Each set becomes a new cluster. What is left of the old one keeps its letter and its name. */
  split(work, { sets }, put) {
    for (const set of sets) put(set, work.nextId++);
  },
  /** A saved model's clusters replace the level's. After a set and a name for each come its novel points and its file's name. */
  model(work, { level, ids, sets, texts }, put) {
    for (const [k, id] of ids.entries()) put(sets[k] ?? [], id);
    work.names[level] = new Map(ids.map((id, k) => [id, texts[k] ?? ""]));
    work.novel = (sets[ids.length] ?? []).filter((i) => i < work.labels[level].length);
  },
};

/**
 * At the level of the edit, added points go where the model puts them. At the others each goes with its nearest point.
 * @type {(work: Work, level: number, placed: Placed) => void}
 */
function addPoints(work, level, { labels, nearest, novel, ...joined }) {
  const [count, each] = [work.labels[0].length, nearest.length / labels.length];
  work.labels = work.labels.map((ids, k) =>
    join([ids, k === level ? labels : labels.map((_, i) => ids[nearest[each * i]])], Uint32Array),
  );
  work.novel = [...work.novel, ...novel.map((i) => count + i)];
  Object.assign(work, joined, {
    nearest: join([work.nearest, nearest], Uint32Array),
    added: work.added + labels.length,
  });
}

/**
 * @param {Found} found
 * @param {Edit[]} edits
 * @param {(work: Work, edit: Edit) => Promise<Placed>} place finds where the points of an `add` belong
 * @returns {Promise<Work>}
 */
export async function replay({ exploration: { levels }, data, values, truth }, edits, place) {
  /** @type {Work} */
  const work = {
    labels: levels.map(({ labels }) => new Uint32Array(labels)),
    names: levels.map(() => new Map()),
    nextId: 1 + levels.reduce((most, { clusters }) => clusters.reduce((most, { id }) => Math.max(most, id), most), 0),
    ...{ data, values, truth, added: 0, novel: [], nearest: new Uint32Array(), key: "", edits: [] },
  };
  for (const edit of edits.filter(({ level }) => level < levels.length)) {
    /** @type {(points: number[], id: number) => void} */
    const put = (points, id) => {
      for (const i of points) work.labels[edit.level][i] = id;
    };
    work.nextId = edit.ids.reduce((next, id) => Math.max(next, id + 1), work.nextId);
    if (edit.kind === "add") addPoints(work, edit.level, await place(work, edit));
    else APPLY[edit.kind](work, edit, put);
    if (edit.kind !== "name") work.key += `/${spell(edit)}`;
    work.edits.push(edit);
  }
  return work;
}
