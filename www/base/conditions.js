/** The conditions by which a text says what its figures show, such as `ccr < 1 and dcr > 2 before.dcr`. */

/**
 * @param {string} condition comparisons joined by "and". A side is a number, a fact, or several of them multiplied
 * @param {Record<string, number>} facts
 */
export function holds(condition, facts) {
  /** @param {string} side */
  const amount = (side) => side.split(" ").reduce((product, word) => product * (facts[word] ?? Number(word)), 1);
  return condition.split(" and ").every((comparison) => {
    const [left, sign, right] = comparison.split(/ ([<>]=?|=) /);
    const order = Math.sign(amount(left) - amount(right));
    return sign.includes(["<", "=", ">"][order + 1]);
  });
}
