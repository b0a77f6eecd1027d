/** `npm run bench`. docs/performance.md holds its figures. */

import { run } from "./shell.js";

run([process.execPath, "scripts/build.js"]);
run(["cargo", "build", "--release", "--locked"]);
for (const name of ["solvers", "ensc", "ordered", "scale", "explore", "latency"])
  run([process.execPath, `bench/${name}.js`]);
