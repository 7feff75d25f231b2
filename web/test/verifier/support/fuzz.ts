import { UnreadableError } from "../../../src/verifier";
import { type Json, sha256 } from "./files";

/** With RUBRICA_FUZZ_SECONDS, each loop goes on for that long after its quick rounds. */
const SECONDS = Number(process.env.RUBRICA_FUZZ_SECONDS ?? 0);
export const FUZZ_TIMEOUT = (SECONDS + 120) * 1000;

export class Dice {
  #state: number;

  constructor(seed: string) {
    this.#state = Number(sha256(seed).slice(0, 10)) | 1;
  }

  /** By xorshift. */
  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  pick = <T>(choices: readonly T[]) => choices[this.below(choices.length)] as T;
}

/** Each round has its own dice, so its number and RUBRICA_SEED repeat it. Only the verifier's refusal may be thrown. */
export async function fuzz(name: string, quickRounds: number, play: (dice: Dice, label: string) => Promise<unknown>) {
  const end = performance.now() + SECONDS * 1000;
  let [round, slowest] = [0, 0];
  for (; round < quickRounds || performance.now() < end; round++) {
    const [label, start] = [`${name}, round ${round}`, performance.now()];
    await play(new Dice(`${process.env.RUBRICA_SEED ?? ""}:${label}`), label).catch((cause) => {
      if (!(cause instanceof UnreadableError)) throw new Error(label, { cause });
    });
    slowest = Math.max(slowest, performance.now() - start);
  }
  if (SECONDS > 0) console.info(`${name}: ${round} rounds, the slowest of ${Math.round(slowest)} ms`);
}

const WORDS = [
  ...'{ } [ ] " \\ \\ud800 : , null 1e999 -1 0 9999999999999999999 1.5 "__proto__": << >> < ( ) % # /'.split(" "),
  ...["/ByteRange [", "/Contents <", "/Encrypt 1 0 R", "/Length -1", "/Length 99999999", "/Filter", "/V 4/R 4"],
  ...["1 0 obj", "1 0 R", "endobj", "stream\n", "startxref\n0", "%PDF-", "%%EOF"],
  ...["\x30\x80", "\x24\x80", "\x84\xff\xff\xff\xff", "\0\0", "\xff"],
].map((word) => Buffer.from(word, "latin1"));

/** One to three changes. Half of them fall near one of `landmarks`, since most of a file is not structure. */
export function mutated(original: Buffer, dice: Dice, landmarks: number[] = []): Buffer {
  let bytes = original;
  for (let left = 1 + dice.below(3); left > 0; left--) {
    const near = landmarks.length > 0 && dice.below(2) === 0;
    const at = near ? dice.pick(landmarks) + dice.below(40) : dice.below(bytes.length);
    const [length, from, word] = [1 + dice.below(64), dice.below(bytes.length), dice.pick(WORDS)];
    const flip = [1, Buffer.of((bytes[at] ?? 0) ^ (1 << dice.below(8)))] as const;
    const [removed, added] = dice.pick<readonly [number, Buffer]>([
      flip,
      flip,
      flip,
      [1, Buffer.of(dice.below(256))],
      [1, Buffer.from(`${dice.below(10)}`)],
      [word.length, word],
      [0, dice.below(8) === 0 ? Buffer.alloc(word.length * 3000, word) : word],
      [length, bytes.subarray(from, from + length)],
      [dice.below(8) === 0 ? bytes.length : length, Buffer.of()],
    ]);
    bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  }
  return bytes;
}

export const landmarksOf = (pdf: Buffer) =>
  [
    ...pdf.toString("latin1").matchAll(/\/(ByteRange|Contents|Length|Encrypt|Filter|CF|[OUVR]\b)|trailer|startxref/g),
  ].map(({ index }) => index);

const ODD = [undefined, null, true, false, 0, -1, 1.5, 2 ** 32, 2 ** 53 - 1, "", "0x", "A", "UNKNOWN", [], {}, [null]];

function* placesIn(value: Json): Generator<[owner: Json, name: string]> {
  for (const name of typeof value === "object" && value !== null ? Object.keys(value) : []) {
    yield [value, name];
    yield* placesIn(value[name]);
  }
}

/** A copy in which one value, at any depth, is an odd one, another of the same file, or spelled a little differently. */
export function withOddValue<T>(original: T, dice: Dice): T {
  const copy = JSON.parse(JSON.stringify(original));
  const places = [...placesIn(copy)];
  const [[owner, name], [other, otherName]] = [dice.pick(places), dice.pick(places)];
  const own = owner[name];
  const respelled = () => mutated(Buffer.from(own), dice).toString();
  const near =
    typeof own === "string" ? dice.pick([respelled(), own.toUpperCase(), own.slice(0, -2), ` ${own}`]) : [own];
  owner[name] = dice.pick([dice.pick(ODD), structuredClone(other[otherName]), near]);
  return JSON.parse(JSON.stringify(copy));
}
