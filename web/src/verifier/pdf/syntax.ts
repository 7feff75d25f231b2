import { hexToBytes } from "@noble/hashes/utils.js";
import type { Bytes } from "../base64";

export class Reference {
  constructor(readonly number: number) {}
}

/** A name is a string with its slash, and a keyword one without. A PDF string is bytes. */
export type Value = number | string | Bytes | Reference | Value[] | Dictionary;
export interface Dictionary extends Map<string, Value> {}

/** Only short values are wanted here, and the limits keep a hostile file cheap. */
const MAX_LENGTH = 8192;
const MAX_DEPTH = 16;

const SPACE = /(?:[\0\t\n\f\r ]|%[^\r\n]*)*/y;
const TOKEN = /<<|>>|[[\](]|<[\da-fA-F\s]*>|\d+\s+\d+\s+R\b|\/?[^\0\t\n\f\r ()<>[\]{}/%]+|\//y;
const ESCAPE = /[0-7]{1,3}|\r\n?|[\s\S]/y;
const ESCAPED: Record<string, number> = { n: 10, r: 13, t: 9, b: 8, f: 12 };

class Malformed extends Error {}

export function fromHexString(digits: string): Bytes {
  const packed = digits.replace(/\s/g, "");
  return hexToBytes(packed.length % 2 ? `${packed}0` : packed) as Bytes;
}

/** The value that starts at `start`, and where it ends. Undefined for one that is malformed or long. */
export function readValue(file: { text: string; bytes: Bytes }, start: number) {
  const text = file.text.slice(start, start + MAX_LENGTH);
  let at = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    if (found === undefined) throw new Malformed();
    at += found.length;
    return found;
  }

  function literal(): Bytes {
    const bytes: number[] = [];
    const last = () => file.bytes[start + at - 1] ?? 0;
    for (let open = 1; at < text.length; ) {
      const char = text[at++];
      if (char === "(") open++;
      if (char === ")" && --open === 0) return Uint8Array.from(bytes);
      const escaped = char === "\\" ? take(ESCAPE) : "";
      if (/^[0-7]/.test(escaped)) bytes.push(Number.parseInt(escaped, 8));
      else if (!/^[\r\n]/.test(escaped)) bytes.push(ESCAPED[escaped] ?? last());
    }
    throw new Malformed();
  }

  function until(closing: string, depth: number): Value[] {
    const items: Value[] = [];
    for (let item = value(depth + 1); item !== closing; item = value(depth + 1)) items.push(item);
    return items;
  }

  function value(depth: number): Value {
    if (depth > MAX_DEPTH) throw new Malformed();
    take(SPACE);
    const token = take(TOKEN);
    if (token === "(") return literal();
    if (token === "[") return until("]", depth);
    if (token === "<<") {
      const items = until(">>", depth);
      return new Map(items.flatMap((item, index) => (index % 2 ? [[String(items[index - 1]), item] as const] : [])));
    }
    if (token.startsWith("<")) return fromHexString(token.slice(1, -1));
    if (/^\d+\s/.test(token)) return new Reference(Number.parseInt(token, 10));
    if (/^[+-]?[\d.]+$/.test(token)) return Number(token);
    return token.replace(/#([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }

  try {
    return { value: value(0), end: start + at };
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
