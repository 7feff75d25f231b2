import { concatBytes } from "@noble/hashes/utils.js";
import type { Bytes } from "../base64";
import type { Hash } from "../pki/algorithms";
import type { Content } from "../pki/signed-data";
import { damaged, type PdfFile } from "./file";

/** A signature covers the file up to `end`, but for its own place, from `gap` to `after`. */
export interface Range {
  gap: number;
  after: number;
  end: number;
}

/** The range that these numbers state, if it leaves out just this place and lies within the file. */
export function rangeOf(numbers: unknown[], gap: number, after: number, { bytes }: PdfFile): Range | undefined {
  const [start, to, from, length] = numbers;
  if (numbers.length !== 4 || start !== 0 || to !== gap || from !== after) return undefined;
  const end = after + (length as number);
  return Number.isInteger(end) && end >= after && end <= bytes.length ? { gap, after, end } : undefined;
}

/** Hashes the ranges of stacked signatures, oldest first, in about two readings of the file however many there are. */
export class RangeReader {
  readonly #starts = new Map<Hash, { state: ReturnType<Hash["create"]>; at: number }>();
  #budget: number;

  constructor(private readonly bytes: Bytes) {
    this.#budget = 8 * bytes.length + 2 ** 26;
  }

  content({ gap, after, end }: Range): Content {
    return {
      bytes: () => concatBytes(this.#read(0, gap), this.#read(after, end)) as Bytes,
      digest: (hash) => {
        const kept = this.#starts.get(hash);
        const { state, at } = kept && kept.at <= gap ? kept : { state: hash.create(), at: 0 };
        this.#starts.set(hash, { state: state.update(this.#read(at, gap)), at: gap });
        return state.clone().update(this.#read(after, end)).digest();
      },
    };
  }

  #read(from: number, to: number): Bytes {
    this.#budget -= to - from;
    if (this.#budget < 0) throw damaged("its signatures overlap too much to be checked");
    return this.bytes.subarray(from, to);
  }
}
