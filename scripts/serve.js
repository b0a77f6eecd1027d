/** Serves dist/ on loopback, on PORT or else the first free port from 8080. */

import { createServer } from "node:http";
import { join } from "node:path";
import sirv from "sirv";
import { root, stop } from "./shell.js";

const server = createServer(sirv(join(root, "dist"), { dev: true }));
let port = Number(process.env.PORT ?? 8080);
server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== "EADDRINUSE" || process.env.PORT || port >= 8100)
    stop(`${error.message}. Set PORT to a free port.`);
  server.listen(++port, "127.0.0.1");
});
server.on("listening", () => {
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`Subspace Lab is at http://127.0.0.1:${address.port}/`);
});
server.listen(port, "127.0.0.1");
