import { p256 } from "@noble/curves/nist.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { type Bytes, fromBase64Url } from "../base64";
import { base64Url, either, oneOf, shape, text } from "../form";

const ec = shape({ kty: oneOf("EC"), crv: text, x: base64Url, y: base64Url });
const rsa = shape({ kty: oneOf("RSA"), n: base64Url, e: base64Url });

/** Only the members that RFC 7638 hashes, so H of it is its thumbprint. */
export const jwk = either(ec, rsa);
export type Jwk = ReturnType<typeof jwk>;

export const decoded = (encoded: string): Bytes => fromBase64Url(encoded) ?? new Uint8Array();

/** Browsers and authenticators give either s, so both are taken. */
export function signedByP256(key: Jwk, message: Uint8Array, signature: Bytes, format: "compact" | "der"): boolean {
  if (key.kty !== "EC" || key.crv !== "P-256") return false;
  const [x, y] = [decoded(key.x), decoded(key.y)];
  if (x.length !== 32 || y.length !== 32) return false;
  try {
    return p256.verify(signature, message, concatBytes(Uint8Array.of(4), x, y), { format, lowS: false });
  } catch {
    // The signature has another length.
    return false;
  }
}

const RS256 = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };

export async function signedByRsa(key: ReturnType<typeof rsa>, message: Bytes, signature: Bytes): Promise<boolean> {
  const [n, e] = [decoded(key.n), decoded(key.e)];
  if (!n[0] || !e[0]) return false;
  // Platforms differ in which weak keys they refuse.
  const [bits, exponent] = [n.length * 8 - (Math.clz32(n[0]) - 24), BigInt(`0x${bytesToHex(e)}`)];
  if (bits < 2048 || bits > 8192 || signature.length !== n.length) return false;
  if (exponent < 3n || exponent >= 2n ** 33n || exponent % 2n === 0n) return false;
  try {
    const imported = await crypto.subtle.importKey("jwk", key, RS256, false, ["verify"]);
    return await crypto.subtle.verify(RS256, imported, signature, message);
  } catch (error) {
    if (error instanceof DOMException) return false;
    throw error;
  }
}
