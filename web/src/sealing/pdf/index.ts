import { Obstacle } from "../obstacle";
import { prepare, type SealContents } from "./signature";
import { ensureSealedCopy } from "./stacking";

/** The file is held in memory, more than once. */
const MAX_BYTES = 200 * 2 ** 20;

async function read(file: Blob) {
  if (file.size > MAX_BYTES) throw new Obstacle("TOO_LARGE");
  const bytes = await file.arrayBuffer().catch((error) => Promise.reject(new Obstacle("UNREADABLE", error)));
  return new Uint8Array(bytes);
}

/** Prepares a seal on `base`, which is the document or a sealed copy of it. Throws nothing but an `Obstacle`. */
export async function prepareSeal(original: Blob, base: Blob, contents: SealContents) {
  try {
    const bytes = await read(base);
    if (base !== original) await ensureSealedCopy(await read(original), bytes);
    return await prepare(bytes, contents);
  } catch (error) {
    throw error instanceof Obstacle ? error : new Obstacle("DAMAGED", error);
  }
}
