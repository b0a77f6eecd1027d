/** Sharing a long run of independent items among workers. */

/**
 * Works through the items 0 to `count` in slices whose size follows their speed. Nothing may
 * depend on where the slices are cut.
 * @template Part
 * @param {object} plan
 * @param {number} plan.count
 * @param {number} plan.lanes how many slices may run at once
 * @param {number} plan.first the size of the first slices, and the least size
 * @param {number} [plan.milliseconds] what a slice should take: short enough to cancel, long enough to be worth a message
 * @param {(from: number, to: number) => Promise<Part>} plan.work
 * @param {(parts: Part[], done: number) => void} [plan.onProgress] gets the parts that run unbroken from item 0
 * @returns {Promise<Part[]>} the parts in order
 */
export async function inSlices({ count, lanes, first, milliseconds = 25, work, onProgress }) {
  /** @type {Map<number, { to: number, part: Part }>} */
  const early = new Map();
  /** @type {Part[]} */
  const parts = [];
  let [next, done] = [0, 0];

  async function lane() {
    let size = first;
    while (next < count) {
      const [from, to, start] = [next, Math.min(count, next + size), performance.now()];
      next = to;
      early.set(from, { to, part: await work(from, to) });
      const growth = Math.min(2, milliseconds / (performance.now() - start + 0.1));
      size = first * Math.max(1, Math.round((size * growth) / first));
      for (let slice = early.get(done); slice; slice = early.get(done)) {
        early.delete(done);
        parts.push(slice.part);
        done = slice.to;
      }
      onProgress?.(parts, done);
    }
  }

  try {
    await Promise.all(Array.from({ length: lanes }, lane));
  } finally {
    next = count;
  }
  return parts;
}
