/** Serves dist/ on loopback, on PORT or else the first free port from 8080. */

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import sirv from "sirv";
import { root, stop } from "./shell.js";

/**
 * @param {Promise<unknown>} built a request for a script or page that is not there yet waits for this
 * @returns {Promise<string>} the address
 */
export function serve(built) {
  const files = sirv(join(root, "dist"), { dev: true });
  const server = createServer(async (request, response) => {
    const name = /^\/([\w-]+\.(js|html))$/.exec(request.url ?? "")?.[1];
    if (name && !existsSync(join(root, "dist", name))) await built;
    files(request, response);
  });
  let port = Number(process.env.PORT ?? 8080);
  server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code !== "EADDRINUSE" || process.env.PORT || port >= 8100)
      stop(`${error.message}. Set PORT to a free port.`);
    server.listen(++port, "127.0.0.1");
  });
  server.listen(port, "127.0.0.1");
  return new Promise((resolve) =>
    server.on("listening", () => resolve(`http://127.0.0.1:${Object(server.address()).port}/`)),
  );
}
