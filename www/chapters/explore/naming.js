/** A name belongs to a set of points. At another level it stands on the cluster that has nearly the same points, if one does. */

/** @import { Exploration, Split } from "../../workers/types.js" */
/** @import { Work } from "./types.js" */

import { letters, listed } from "../../base/format.js";

/** Two clusters are the same set if their Jaccard overlap is at least this. */
const SAME = 0.9;
/** One lies within another if it has at least this share of its points there. */
const WITHIN = 0.8;

/** @type {(counts: Map<number, number>, key: number) => void} */
const tally = (counts, key) => void counts.set(key, (counts.get(key) ?? 0) + 1);

/**
 * How each named cluster of another level meets each cluster of this one. `share` is the part of this level's cluster
 * `own` that they have in common, and `otherShare` that of the named cluster `id`.
 * @type {(work: Work, level: number) => { other: number, id: number, own: number, name: string, share: number, otherShare: number }[]}
 */
export function overlaps({ labels, names }, level) {
  return names.flatMap((named, other) => {
    if (other === level || named.size === 0) return [];
    const [sizes, otherSizes] = [new Map(), new Map()];
    const common = new Map([...named.keys()].map((id) => [id, new Map()]));
    labels[other].forEach((id, i) => {
      tally(sizes, labels[level][i]);
      tally(otherSizes, id);
      const counts = common.get(id);
      if (counts) tally(counts, labels[level][i]);
    });
    return [...common].flatMap(([id, counts]) =>
      [...counts].map(([own, count]) => ({
        other,
        id,
        own,
        name: named.get(id) ?? "",
        share: count / sizes.get(own),
        otherShare: count / otherSizes.get(id),
      })),
    );
  });
}

/**
 * The names of a level's clusters, and for each a few words on how it stands to the clusters of other levels.
 * @type {(work: Work, level: number, split: Split) => { names: Map<number, string>, kin: Map<number, string> }}
 */
export function namesAt(work, level, { clusters }) {
  const met = overlaps(work, level)
    .filter(({ name }) => name)
    .sort((a, b) => Math.abs(a.other - level) - Math.abs(b.other - level));
  const isSame = (/** @type {(typeof met)[0]} */ { share, otherShare }) => 1 / (1 / share + 1 / otherShare - 1) >= SAME;
  const nameOf = (/** @type {number} */ id) =>
    work.names[level].get(id) ?? met.find((one) => one.own === id && isSame(one))?.name ?? "";
  const names = new Map(clusters.map(({ id }) => [id, nameOf(id)]));
  /** @param {Split["clusters"][0]} cluster */
  function kinOf({ id, parent }) {
    const others = met.filter((one) => one.own === id && !isSame(one));
    const [whole, parts] = [
      others.find(({ share }) => share >= WITHIN),
      others.filter(({ otherShare }) => otherShare >= WITHIN),
    ];
    if (whole) return `part of ${whole.name}`;
    if (parts.length > 0)
      return `holds ${listed(parts.slice(0, 3).map(({ name }) => name))}${parts.length > 3 ? ", …" : ""}`;
    if (parent === null || parent === id || clusters.filter((other) => other.parent === parent).length < 2) return "";
    return names.get(parent) ? `with ${names.get(parent)}` : `part of ${letters(parent)}`;
  }
  return { names, kin: new Map(clusters.map((cluster) => [cluster.id, kinOf(cluster)])) };
}

/** The place of the level that the field `level` asks for. @type {(exploration: Exploration, count: number) => number} */
export function levelOf({ levels, answer }, count) {
  const asked = levels.findIndex(({ clusters }) => clusters.length === count);
  return asked < 0 ? answer : asked;
}
