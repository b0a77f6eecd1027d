/** Fetches a data file that a link names by its address. */

import { drain } from "../base/bytes.js";
import { MOST_BYTES } from "./limits.js";

/** @param {string} address as the link has it */
export function locate(address) {
  const url = URL.canParse?.(address, location.href) === false ? undefined : new URL(address, location.href);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new Error("The link's data must be at an http or https address. Open the file yourself instead.");
  }
  return { url, foreign: url.origin !== location.origin, name: url.pathname.split("/").at(-1) || url.host };
}

/**
 * @param {ReturnType<typeof locate>} place
 * @param {AbortSignal} [signal]
 */
export async function fetchData({ url, foreign }, signal) {
  try {
    // A redirect could lead from this origin to another without the user's click.
    const manner = foreign
      ? /** @type {const} */ ({ credentials: "omit" })
      : /** @type {const} */ ({ redirect: "error" });
    const response = await fetch(url, { ...manner, referrerPolicy: "no-referrer", signal });
    if (!response.ok || !response.body) throw new Error(`The server answered ${response.status}.`);
    return await drain(response.body, MOST_BYTES);
  } catch (error) {
    signal?.throwIfAborted();
    const refusal =
      self.origin === "null" && location.protocol !== "file:"
        ? `This frame is sandboxed, so the file's server must send “Access-Control-Allow-Origin: *”${foreign ? "" : ", or the iframe's sandbox must have allow-same-origin"}.`
        : "The host is out of reach, redirects, or does not allow it (CORS).";
    const cause = error instanceof TypeError ? refusal : String(Object(error).message);
    throw new Error(`${url.href} did not load. ${cause} Download the file and drop it here.`);
  }
}
