/** `ordered` beside `reweighted`, natively on one thread. */

import { mkdirSync, writeFileSync } from "node:fs";
import { COMMAND, generate, median, model, runJson } from "./measure.js";
import { folder } from "./python.js";

const table = {};
mkdirSync(folder, { recursive: true });
for (const count of [2000, 10_000]) {
  const [file, rounds] = [`${folder}/points.csv`, []];
  writeFileSync(file, generate(model(count)));
  const flags = ["cluster", file, ..."--sigma 0.2 --clusters 10 --no-normalize --threads 1 --method".split(" ")];
  for (let round = 0; round < Number(process.env.ROUNDS ?? 7); round++)
    rounds.push([await runJson(COMMAND, [...flags, "reweighted"]), await runJson(COMMAND, [...flags, "ordered"])]);
  const of = (value) => Number(median(rounds.map(value)).toPrecision(3));
  table[count] = {
    "reweighted s": of(([alone]) => alone.seconds.total),
    "ordered s": of(([, ordered]) => ordered.seconds.total),
    ratio: of(([alone, ordered]) => ordered.seconds.total / alone.seconds.total),
    "ordered MB": of(([, ordered]) => ordered.megabytes),
  };
}
console.table(table);
