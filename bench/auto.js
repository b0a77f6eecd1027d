/**
 * `npm run bench:auto -- FOLDER [WHAT...]`: `auto` and its peers on a folder of labelled sets, each on one thread.
 * It prints the table of docs/auto.md. bench/auto.py says what the folder holds, and what WHAT may be.
 */

import { resolve } from "node:path";
import { run, stop } from "../scripts/shell.js";
import { COMMAND } from "./measure.js";
import { peerWith } from "./python.js";

const [folder, ...wanted] = process.argv.slice(2);
if (!folder) stop("Name a folder of .mat files, each with the variables fea and gnd.");
run(["cargo", "build", "--release", "--locked"]);
const python = peerWith("scipy", "scikit-learn", "leidenalg", "igraph", "umap-learn", "evoc");
const path = resolve(process.env.INIT_CWD ?? "", folder);
console.log((await python("auto.py", COMMAND, path, ...wanted)).table);
