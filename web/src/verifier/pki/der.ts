import { type AsnType, fromBER, OctetString } from "asn1js";
import type { Bytes } from "../base64";

/** Room for the revocation lists that some programs put into a signature. */
const MAX_NODES = 200_000;

/** Reads the first value in `bytes`. Undefined if that fails: the libraries throw all kinds of errors at bad input. */
export function decode<T>(bytes: Uint8Array, read: (value: AsnType, length: number) => T): T | undefined {
  try {
    const { result, offset } = fromBER(bytes, { maxNodes: MAX_NODES });
    return offset < 0 ? undefined : read(result, offset);
  } catch {
    return undefined;
  }
}

export function partsOf(value: AsnType | undefined): AsnType[] {
  // A text that is marked as constructed has characters here, and no parts.
  const parts = value?.idBlock.isConstructed && (value.valueBlock as { value?: unknown }).value;
  return Array.isArray(parts) ? parts : [];
}

/** The bytes that it was read from, which encoding it again need not give. */
export const sourceOf = (value: AsnType) => value.valueBeforeDecodeView as Bytes;

export const octetsOf = (value: unknown): Bytes | undefined =>
  value instanceof OctetString ? new Uint8Array(value.getValue()) : undefined;

export const same = (a: Uint8Array | undefined, b: Uint8Array | undefined) =>
  a !== undefined && a.length === b?.length && a.every((byte, at) => byte === b[at]);
