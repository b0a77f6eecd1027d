/** Bytes as text, and compression by the platform. */

/**
 * Reads either alphabet of base64, with or without padding.
 * @param {string} encoded
 */
export function fromBase64(encoded) {
  const text = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/**
 * Reads what the build makes of a gzipped file: the count of padding bytes, then five characters for every four bytes.
 * The digits are "(" to "~" without "<" and the backslash, so they need no escape in a script.
 * @param {string} encoded
 */
export function fromBase85(encoded) {
  const view = new DataView(new ArrayBuffer(((encoded.length - 1) / 5) * 4));
  for (let place = 0, k = 1; place < view.byteLength; place += 4) {
    let word = 0;
    for (const end = k + 5; k < end; k++) {
      const code = encoded.charCodeAt(k);
      word = 85 * word + code - 40 - Number(code > 60) - Number(code > 92);
    }
    view.setUint32(place, word);
  }
  return new Uint8Array(view.buffer, 0, view.byteLength - Number(encoded[0]));
}

/**
 * The alphabet that needs no escaping in a link.
 * @param {Uint8Array} bytes
 */
export function toBase64Url(bytes) {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(text).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The characters that a string in an inline script cannot hold, and two that terminals and old editors act on. */
const UNSAFE = [0, 10, 13, 26, 27, 34, 60, 92];

/**
 * Text that takes 8 bytes of UTF-8 for every 7 that it holds, where base64 takes 9.3. Each character holds seven bits. An unsafe
 * one is joined with the next in a character of two bytes, as in Albertson's base-122.
 * @param {Uint8Array} bytes
 */
export function toSevenBits(bytes) {
  /** The seven bits from this place on, with zeros past the end. @param {number} place */
  const at = (place) => (((bytes[place >> 3] << 8) | bytes[(place >> 3) + 1]) >> (9 - (place & 7))) & 127;
  let text = `${bytes.length} `;
  for (let place = 0; place < 8 * bytes.length; place += 7) {
    const unsafe = UNSAFE.indexOf(at(place));
    if (unsafe >= 0) place += 7;
    text += String.fromCharCode(at(place) + (unsafe < 0 ? 0 : 128 * (unsafe + 2)));
  }
  return text;
}

/** @param {string} text */
export function fromSevenBits(text) {
  const bytes = new Uint8Array(Number.parseInt(text, 10));
  let place = 0;
  /** @param {number} bits */
  function put(bits) {
    const shifted = bits << (9 - (place & 7));
    bytes[place >> 3] |= shifted >> 8;
    bytes[(place >> 3) + 1] |= shifted;
    place += 7;
  }
  for (let k = text.indexOf(" ") + 1; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code > 127) put(UNSAFE[(code >> 7) - 2]);
    put(code & 127);
  }
  return bytes;
}

/**
 * Reads a stream to its end.
 * @param {ReadableStream<Uint8Array>} stream
 * @param {number} [most] it gives up beyond this many bytes
 */
export async function drain(stream, most = Infinity) {
  const reader = stream.getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > most) {
      await reader.cancel();
      throw new Error(`It is larger than ${most / 1e6} MB.`);
    }
    chunks.push(next.value);
  }
  return join(chunks, Uint8Array);
}

/**
 * @param {BufferSource} bytes
 * @param {CompressionStream | DecompressionStream} codec
 * @param {number} [most]
 */
export function through(bytes, { readable, writable }, most) {
  const writer = writable.getWriter();
  // A failure to write is also a failure to read, which is the one reported.
  Promise.allSettled([writer.write(bytes), writer.close()]);
  return drain(readable, most);
}

/**
 * Puts typed arrays end to end.
 * @template {Float64Array | Uint32Array | Uint8Array} Whole
 * @param {ArrayLike<number>[]} parts
 * @param {new (length: number) => Whole} Kind
 */
export function join(parts, Kind) {
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
