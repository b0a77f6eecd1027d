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

/** @param {Uint8Array} bytes */
export const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/**
 * The alphabet that needs no escaping in a link.
 * @param {Uint8Array} bytes
 */
export const toBase64Url = (bytes) => toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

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

/** Frees a typed array, or those among an object's fields, since the collector may be slow to. @param {unknown} value */
export function detach(value) {
  const parts = Object(value).constructor === Object ? Object.values(Object(value)) : [value];
  for (const part of parts.filter((part) => ArrayBuffer.isView(part) && part.byteLength > 0)) {
    if (part.buffer.resizable) part.buffer.resize(0);
    else part.buffer.transfer?.(0);
  }
}

/**
 * A copy that `detach` can free even after it came in a message, whose buffers Chromium otherwise holds on to.
 * @param {ArrayBufferView} values a typed array
 * @returns {ArrayBufferView<ArrayBuffer>}
 */
export function shrinkable(values) {
  const buffer = Reflect.construct(ArrayBuffer, [values.byteLength, { maxByteLength: values.byteLength }]);
  const copy = Reflect.construct(values.constructor, [buffer]);
  copy.set(values);
  return copy;
}
