import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Bytes } from "./base64";

export type Verifier = (signature: Bytes, message: Bytes) => Promise<boolean>;

const SMALL_ORDER = new Set(ED25519_TORSION_SUBGROUP);

/** Strict Ed25519. WebCrypto is many times faster, but lets a point of small order "sign" every message. */
export function ed25519Verifier(publicKey: Bytes): Verifier {
  let loaded: Promise<Verifier> | undefined;
  return async (signature, message) => {
    if (signature.length !== 64 || SMALL_ORDER.has(bytesToHex(signature.subarray(0, 32)))) return false;
    loaded ??= load(publicKey);
    return (await loaded)(signature, message);
  };
}

async function load(publicKey: Bytes): Promise<Verifier> {
  if (!ed25519.utils.isValidPublicKey(publicKey, false) || SMALL_ORDER.has(bytesToHex(publicKey))) {
    return async () => false;
  }
  try {
    const key = await crypto.subtle.importKey("raw", publicKey, "Ed25519", false, ["verify"]);
    return (signature, message) => crypto.subtle.verify("Ed25519", key, signature, message);
  } catch {
    // An older browser, whose WebCrypto lacks Ed25519.
    return async (signature, message) => ed25519.verify(signature, message, publicKey, { zip215: false });
  }
}
