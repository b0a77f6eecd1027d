/**
 * `npm run bench:auto`, `bench:fit`, `bench:motion`, `bench:ssc`, `bench:model` and `bench:large`: runs one of the Python benchmarks on a folder of labelled sets.
 * Each prints its table for the docs. The script of that name says what the folder holds, and what may follow it.
 */

import { dirname, join, resolve } from "node:path";
import { run, stop } from "../scripts/shell.js";
import { COMMAND } from "./measure.js";
import { peerWith, folder as scratch } from "./python.js";

const [name, folder, ...rest] = process.argv.slice(2);
if (!folder && name !== "large") stop("Name a folder of .mat files, each with the variables fea and gnd.");
run(["cargo", "build", "--release", "--locked", name === "fit" ? "--example=proposals" : "--bins"]);
const program = name === "fit" ? join(dirname(COMMAND), "examples", "proposals") : COMMAND;
const python = peerWith("scipy", "scikit-learn", "leidenalg", "igraph", "umap-learn", "evoc");
const paths = [
  ...(["auto", "motion", "ssc"].includes(name) ? [] : [scratch]),
  ...(folder ? [resolve(process.env.INIT_CWD ?? "", folder)] : []),
];
console.log((await python(`${name}.py`, program, ...paths, ...rest)).table);
