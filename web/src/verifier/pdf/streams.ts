import { concatBytes } from "@noble/hashes/utils.js";
import type { Bytes } from "../base64";
import { decryptionOf } from "./encryption";
import type { PdfFile } from "./file";
import { type Dictionary, readValue } from "./syntax";

/** What is looked for was added with a signature, and so lies near the end. */
const OBJECTS_SEARCHED = 500;

/** The contents of the wanted streams, newest first. Undefined for one that is damaged, or longer than `limit`. */
export async function* newestStreams(file: PdfFile, wanted: (about: Dictionary) => boolean, limit: number) {
  const decrypt = decryptionOf(file);
  for (const object of file.objects.slice(-OBJECTS_SEARCHED).reverse()) {
    const { value: about, end = 0 } = readValue(file, object.at) ?? {};
    const opening = /^\s*stream\r?\n/.exec(file.text.slice(end, end + 32))?.[0];
    if (!(about instanceof Map && opening && wanted(about))) continue;
    const [start, length] = [end + opening.length, Number(file.resolve(about.get("/Length")))];
    const content = async () => {
      const plain = await decrypt(file.bytes.subarray(start, start + length), object);
      return about.has("/Filter") ? inflate(plain, limit) : plain;
    };
    yield length <= limit ? await content().catch(() => undefined) : undefined;
  }
}

async function inflate(packed: Bytes, limit: number): Promise<Bytes | undefined> {
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: Uint8Array[] = [];
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    length += part.value.length;
    if (length > limit) return reader.cancel().then(() => undefined);
  }
  return concatBytes(...parts) as Bytes;
}
