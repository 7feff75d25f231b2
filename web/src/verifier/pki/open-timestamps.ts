import { bytesToHex } from "@noble/hashes/utils.js";
import { same } from "./der";

const HEADER = "004f70656e54696d657374616d7073000050726f6f6600bf89e2e884e892940108";
const [PENDING, BITCOIN] = ["83dfe30d2ef90c8e", "0588960d73d71901"];
const [ATTESTATION, FORK] = [0x00, 0xff];
const WITH_ARGUMENT = [0xf0, 0xf1];
const WITHOUT_ARGUMENT = [0x02, 0x03, 0x08, 0x67, 0xf2, 0xf3];

/** What a proof says of itself. Anyone can write one, and only a Bitcoin node can confirm it. */
export interface OpenTimestampsClaim {
  /** The earliest block that it names. */
  bitcoinHeight: number | null;
  /** Those that have promised a block. */
  calendars: string[];
}

class Malformed extends Error {}

class Reader {
  constructor(public rest: Uint8Array) {}

  take(count: number): Uint8Array {
    if (count > this.rest.length) throw new Malformed();
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  byte = () => this.take(1)[0] ?? 0;
  bytes = () => this.take(this.number());

  number(): number {
    for (let number = 0, shift = 0; shift < 49; shift += 7) {
      const byte = this.byte();
      number += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return number;
    }
    throw new Malformed();
  }
}

/** Undefined for what is not a whole proof of this SHA-256. */
export function claimOf(proof: Uint8Array, digest: Uint8Array | undefined): OpenTimestampsClaim | undefined {
  const [input, calendars] = [new Reader(proof), new Set<string>()];
  let bitcoinHeight: number | null = null;
  try {
    if (bytesToHex(input.take(HEADER.length / 2)) !== HEADER || !same(input.take(32), digest)) return undefined;
    // A fork opens a branch of the tree, and an attestation ends one.
    for (let open = 1; open > 0; ) {
      const tag = input.byte();
      if (tag === FORK) open++;
      else if (WITH_ARGUMENT.includes(tag)) input.bytes();
      else if (tag === ATTESTATION) {
        const [kind, payload] = [bytesToHex(input.take(8)), new Reader(input.bytes())];
        if (kind === PENDING) calendars.add(new TextDecoder().decode(payload.bytes()));
        if (kind === BITCOIN) bitcoinHeight = Math.min(payload.number(), bitcoinHeight ?? Infinity);
        open--;
      } else if (!WITHOUT_ARGUMENT.includes(tag)) return undefined;
    }
    return input.rest.length === 0 ? { bitcoinHeight, calendars: [...calendars] } : undefined;
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
