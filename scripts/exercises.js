/** The exercises in a chapter's text. docs/chapters.md describes their format. */

/** @typedef {import("../www/ui/types.js").Exercise} Exercise */

const BLOCK = /^::: exercise (\w+)\n([\s\S]*?)^:::$/gm;
const PARTS = /^\s*### (.+)\n([\s\S]+?)^- before: #(.*)\n- after: #(.*)\n\s*((?:^- \[[ x]\] .+ `.+`\n)+)\s*([\s\S]+)$/m;

/**
 * @param {string} source
 * @returns {{ rest: string, exercises: Exercise[] }} their prose is still Markdown
 */
export function takeExercises(source) {
  /** @type {Exercise[]} */
  const exercises = [];
  const rest = source.replace(BLOCK, (_, figure, body) => {
    const [, title, question, before, after, list, answer] = PARTS.exec(body) ?? [];
    const choices = [...(list ?? "").matchAll(/^- \[(.)\] (.+) `(.+)`$/gm)];
    if (choices.filter((choice) => choice[1] === "x").length !== 1) {
      throw new Error(
        `Exercise ${exercises.length + 1} needs a title, a question, before, after, choices with one [x], and an answer.`,
      );
    }
    exercises.push({
      figure,
      title,
      question: question.trim(),
      before,
      after,
      choices: choices.map(([, mark, text, condition]) => ({ text, condition, expected: mark === "x" })),
      answer: answer.trim(),
    });
    return "";
  });
  return { rest, exercises };
}
