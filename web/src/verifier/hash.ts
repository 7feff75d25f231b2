import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import canonicalize from "canonicalize";
import type { JsonObject } from "./form";

export const canonicalBytes = (value: unknown) => utf8ToBytes(canonicalize(value) ?? "");

/** H of the specification: the SHA-256 of a value's RFC 8785 form. */
export function hashOf(value: unknown): string {
  return bytesToHex(sha256(canonicalBytes(value)));
}

export function hashWithout(value: JsonObject, ...names: string[]): string {
  return hashOf(Object.fromEntries(Object.entries(value).filter(([name]) => !names.includes(name))));
}
