/** The front page's points, and its two methods. */

export const ROOM = { sigma: 0.03, seed: 1 };

const BOTH = { clusters: 3, normalize: false };

/** @type {import("../base/types.js").Options} */
export const BY_DISTANCE = { ...BOTH, method: "k-means" };

/** @type {import("../base/types.js").Options} */
export const BY_SUBSPACE = { ...BOTH, method: "reweighted", sigma: ROOM.sigma };
