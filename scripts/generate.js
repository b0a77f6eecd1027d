/** `npm run generate`: writes the files that come from the Rust declarations. src/generated.rs lists them. */

import { run } from "./shell.js";

run(["cargo", "test", "--locked", "--lib", "generated"], { UPDATE: "1" });
run([process.execPath, "scripts/exercise-sheet.js"]);
