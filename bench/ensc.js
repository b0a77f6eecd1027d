/** `ensc` against scikit-learn's ElasticNet, on the 2,000 points of the other benchmarks. */

import { writeFileSync } from "node:fs";
import { COMMAND, generate, model } from "./measure.js";
import { folder, peerWith } from "./python.js";

const python = peerWith("scikit-learn");
writeFileSync(`${folder}/points.csv`, generate(model(2000)));
console.table([await python("ensc.py", COMMAND, `${folder}/points.csv`)]);
