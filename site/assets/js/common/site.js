// Addresses and files of this site, wherever it is mounted.

export const ROOT = new URL("../../../", import.meta.url);

export const address = (path) => new URL(path, ROOT).href;

export const designAddress = (label) => address(`design/?label=${label}`);

/** The uncompressed bytes of a file. `onProgress` is told the number of bytes received so far. */
export async function fetchBytes(path, onProgress = () => {}) {
  const response = await fetch(address(path)).catch(() => null);
  if (!response?.ok)
    throw new Error(`Could not load ${path}: ${response ? `status ${response.status}` : "no answer"}.`);
  let received = 0;
  const counter = new TransformStream({
    transform(chunk, next) {
      onProgress((received += chunk.length));
      next.enqueue(chunk);
    },
  });
  const bytes = await collect(response.body.pipeThrough(counter));
  // Some hosts send a .gz file with Content-Encoding, and then the browser has unpacked it already.
  const packed = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return packed ? collect(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))) : bytes;
}

const collect = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

export const fetchText = async (path) => new TextDecoder().decode(await fetchBytes(path));

export const fetchJson = async (path, reviver) => JSON.parse(await fetchText(path), reviver);

export const parseBlocks = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(" ").map(Number));

/** Hand `parts` (strings or bytes) to the user as a file. */
export function save(name, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
