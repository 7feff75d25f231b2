import type { Bytes } from "../base64";
import { UnreadableError } from "../unreadable";
import { type Dictionary, Reference, readValue, type Value } from "./syntax";

const MAX_OBJECTS = 2_000_000;
const OBJECT = /obj(?<=(?<!\d)(\d{1,10})\s{1,4}(\d{1,5})\s{1,4}obj)/g;

export interface ObjectPlace {
  number: number;
  generation: number;
  /** Where its value starts. */
  at: number;
}

export const damaged = (why: string) => new UnreadableError("evidence", why);

/** A PDF as it lies in its bytes. Its cross-references are not followed: a changed file may have none, or a loop. */
export class PdfFile {
  #objects: ObjectPlace[] | undefined;
  #newest: Map<number, number> | undefined;

  constructor(
    readonly bytes: Bytes,
    /** A character for each byte, to search in. */
    readonly text = new TextDecoder("latin1").decode(bytes),
  ) {}

  /** The file as it was when it ended here. */
  upTo(end: number): PdfFile {
    return new PdfFile(this.bytes.subarray(0, end), this.text.slice(0, end));
  }

  /** In the order of the file, without those that are packed into streams. */
  get objects(): ObjectPlace[] {
    if (this.#objects) return this.#objects;
    const found: ObjectPlace[] = [];
    for (const { 1: number, 2: generation, index } of this.text.matchAll(OBJECT)) {
      const place = { number: Number(number), generation: Number(generation), at: index + "obj".length };
      if (found.push(place) > MAX_OBJECTS) throw damaged("it has too many objects");
    }
    this.#objects = found;
    return found;
  }

  resolve(value: Value | undefined): Value | undefined {
    if (!(value instanceof Reference)) return value;
    this.#newest ??= new Map(this.objects.map(({ number, at }) => [number, at]));
    const at = this.#newest.get(value.number);
    return at === undefined ? undefined : readValue(this, at)?.value;
  }

  /** That of the last revision. */
  trailer(): Dictionary | undefined {
    const offset = readValue(this, this.text.lastIndexOf("startxref") + "startxref".length)?.value;
    if (typeof offset !== "number") return undefined;
    const trailer = readValue(this, this.text.indexOf("<<", this.text.indexOf("%PDF-") + offset))?.value;
    return trailer instanceof Map ? trailer : undefined;
  }
}
