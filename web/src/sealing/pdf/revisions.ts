import { find, textOf } from "../bytes";
import { Obstacle } from "../obstacle";

/** Walks the cross-reference sections, to refuse a file that is cut off or loops. The parser makes the best of either. */
export function followRevisions(bytes: Uint8Array) {
  const end = textOf(bytes.subarray(-2048));
  const [, start, rest] = end.slice(end.lastIndexOf("startxref")).match(/^startxref\s*(\d+).*?%%EOF(.*)$/s) ?? [];
  if (rest === undefined || rest.includes(" obj")) throw new Obstacle("DAMAGED");

  const sections = new Map<number, { isTable: boolean; text: string }>();
  let budget = 2 * bytes.length;
  for (let offset = Number(start); offset > 0; ) {
    const isTable = /^\s*xref/.test(textOf(bytes.subarray(offset, offset + 64)));
    const text = textOf(bytes.subarray(offset, find(bytes, isTable ? "startxref" : "stream", offset)));
    // Sections do not overlap, so reading more than the file is a loop too.
    budget -= text.length;
    if (!text || budget < 0 || sections.has(offset)) throw new Obstacle("DAMAGED");
    sections.set(offset, { isTable, text });
    offset = Number(text.match(/\/Prev\s*(\d+)/)?.[1]);
  }
  const [newest] = sections.values();
  if (!newest) throw new Obstacle("DAMAGED");
  return { start: Number(start), isTable: newest.isTable, encrypted: /\/Encrypt\b/.test(newest.text) };
}
