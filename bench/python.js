/** The Python that runs the benchmarks' peers. */

import { existsSync, mkdirSync } from "node:fs";
import { root, run } from "../scripts/shell.js";
import { runJson } from "./measure.js";

export const folder = `${root}target/bench`;

/** Installs the packages, unless PYTHON names an interpreter that has them. It gives a way to run a peer on one thread. */
export function peerWith(...packages) {
  mkdirSync(folder, { recursive: true });
  const python = process.env.PYTHON ?? `${folder}/python/bin/python`;
  if (!process.env.PYTHON) {
    if (!existsSync(python)) run(["python3", "-m", "venv", `${folder}/python`]);
    run([python, "-m", "pip", "install", "--quiet", ...packages]);
  }
  return (script, ...parameters) =>
    runJson(
      python,
      [`${root}bench/${script}`, ...parameters],
      { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" },
      "inherit",
    );
}
