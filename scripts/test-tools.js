/** Installs the browsers and the Python packages that the tests need. */

import { browserPath, pythonWith } from "./setup.js";

browserPath("CHROMIUM");
browserPath("FIREFOX");
// WebKit's driver exists on Linux alone.
if (process.platform === "linux") for (const name of /** @type {const} */ (["WEBKIT", "XVFB"])) browserPath(name);

pythonWith("python", [
  ...["ruff==0.17.8", "mypy==2.5.0", "pytest", "scikit-learn", "anywidget", "ipykernel", "nbclient"],
  ...["pandas", "polars", "dask[dataframe,distributed]"],
]);
