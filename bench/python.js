/** The Python that runs the benchmarks' peers. */

import { mkdirSync } from "node:fs";
import { pythonWith } from "../scripts/setup.js";
import { root } from "../scripts/shell.js";
import { runJson } from "./measure.js";

export const folder = `${root}target/bench`;

/** Installs the packages, unless PYTHON names an interpreter that has them. It gives a way to run a peer on one thread. */
export function peerWith(...packages) {
  mkdirSync(folder, { recursive: true });
  const python = process.env.PYTHON ?? pythonWith("bench/python", packages);
  return (script, ...parameters) =>
    runJson(
      python,
      [`${root}bench/${script}`, ...parameters],
      { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", NUMBA_NUM_THREADS: "1" },
      "inherit",
    );
}
