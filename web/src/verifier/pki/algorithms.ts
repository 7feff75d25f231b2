import { ed448 } from "@noble/curves/ed448.js";
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from "@noble/curves/misc.js";
import { p256, p384, p521 } from "@noble/curves/nist.js";
import { sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { sha3_256, sha3_384, sha3_512, shake256_64 } from "@noble/hashes/sha3.js";
import { ObjectIdentifier } from "asn1js";
import { AlgorithmIdentifier, type PublicKeyInfo, RSAPublicKey, RSASSAPSSParams } from "pkijs";
import { type Bytes, toBase64Url } from "../base64";
import { ed25519Verifier } from "../ed25519";
import { type Finding, fail, pass, unknown } from "../report";
import { decode } from "./der";

interface HashState {
  update(bytes: Uint8Array): HashState;
  clone(): HashState;
  digest(): Uint8Array;
}
export type Hash = ((bytes: Uint8Array) => Uint8Array) & { create(): HashState };

const NIST = "2.16.840.1.101.3.4";
export const HASHES = new Map<string, Hash>([
  ["1.3.14.3.2.26", sha1],
  [`${NIST}.2.1`, sha256],
  [`${NIST}.2.2`, sha384],
  [`${NIST}.2.3`, sha512],
  [`${NIST}.2.4`, sha224],
  [`${NIST}.2.8`, sha3_256],
  [`${NIST}.2.9`, sha3_384],
  [`${NIST}.2.10`, sha3_512],
  [`${NIST}.2.12`, shake256_64],
  [`${NIST}.2.18`, shake256_64],
]);

const PKCS1 = "1.2.840.113549.1.1";
const [RSA, RSA_PSS, MGF1] = [`${PKCS1}.1`, `${PKCS1}.10`, `${PKCS1}.8`];
const [EC, ED25519, ED448] = ["1.2.840.10045.2.1", "1.3.101.112", "1.3.101.113"];

/** The kind of key that each algorithm needs, and its hash. One that names none takes the signer's. */
const ALGORITHMS = new Map<string, [key: string, hash?: Hash]>([
  [RSA, [RSA]],
  [RSA_PSS, [RSA]],
  [`${PKCS1}.5`, [RSA, sha1]],
  [`${PKCS1}.11`, [RSA, sha256]],
  [`${PKCS1}.12`, [RSA, sha384]],
  [`${PKCS1}.13`, [RSA, sha512]],
  [EC, [EC]],
  ["1.2.840.10045.4.1", [EC, sha1]],
  ["1.2.840.10045.4.3.1", [EC, sha224]],
  ["1.2.840.10045.4.3.2", [EC, sha256]],
  ["1.2.840.10045.4.3.3", [EC, sha384]],
  ["1.2.840.10045.4.3.4", [EC, sha512]],
  [`${NIST}.3.10`, [EC, sha3_256]],
  [`${NIST}.3.11`, [EC, sha3_384]],
  [`${NIST}.3.12`, [EC, sha3_512]],
  [ED25519, [ED25519]],
  [ED448, [ED448]],
]);

const CURVES = new Map([
  ["1.2.840.10045.3.1.7", p256],
  ["1.3.132.0.34", p384],
  ["1.3.132.0.35", p521],
  ["1.3.36.3.3.2.8.1.1.7", brainpoolP256r1],
  ["1.3.36.3.3.2.8.1.1.11", brainpoolP384r1],
  ["1.3.36.3.3.2.8.1.1.13", brainpoolP512r1],
]);

const IN_WEB_CRYPTO = new Map<Hash | undefined, string>([
  [sha1, "SHA-1"],
  [sha256, "SHA-256"],
  [sha384, "SHA-384"],
  [sha512, "SHA-512"],
]);

export interface Signed {
  algorithm: AlgorithmIdentifier;
  /** For an algorithm that names no hash. */
  hash?: Hash;
  message: Bytes;
  signature: Bytes;
}

export const cannotCheck = (what: string) => unknown(`this page cannot check ${what}`);

/** A match under SHA-1 shows too little to pass. */
export function matchUnder(hash: Hash | undefined, holds: boolean, otherwise: string): Finding {
  if (!holds) return fail(otherwise);
  return hash === sha1 ? unknown("it rests on SHA-1, which can be forged") : pass("it holds");
}

const FALSE = "the signature is false";
export const keyBytes = (key: PublicKeyInfo) => key.subjectPublicKey.valueBlock.valueHexView as Bytes;

export async function checkSigned(key: PublicKeyInfo, signed: Signed): Promise<Finding> {
  const { algorithm, message, signature } = signed;
  const [kind, hash = signed.hash] = ALGORITHMS.get(algorithm.algorithmId) ?? [];
  const { algorithmId: keyKind, algorithmParams: curveId } = key.algorithm;
  if (!kind) return cannotCheck(`the algorithm ${algorithm.algorithmId}`);
  if (kind !== (keyKind === RSA_PSS ? RSA : keyKind)) return fail("the key is not of the signature's kind");
  if (kind === RSA) return checkRsa(key, { ...signed, hash });
  if (kind === ED25519) return matchUnder(undefined, await ed25519Verifier(keyBytes(key))(signature, message), FALSE);
  if (kind === ED448) {
    const holds = orFalse(() => ed448.verify(signature, message, keyBytes(key), { zip215: false }));
    return matchUnder(undefined, holds, FALSE);
  }
  const name = curveId instanceof ObjectIdentifier ? curveId.getValue() : "that has no name";
  const curve = CURVES.get(name);
  if (!curve || !hash) return cannotCheck(hash ? `the curve ${name}` : "a signature that names no hash");
  return matchUnder(hash, signedByEcdsa(curve, key, hash(message), signature), FALSE);
}

export function signedByEcdsa(curve: typeof p256, key: PublicKeyInfo, digest: Uint8Array, signature: Uint8Array) {
  return orFalse(() => curve.verify(signature, digest, keyBytes(key), { format: "der", lowS: false, prehash: false }));
}

/** A key or a signature of the wrong length is thrown at. */
function orFalse(verify: () => boolean): boolean {
  try {
    return verify();
  } catch {
    return false;
  }
}

function rsaScheme({ algorithm, hash }: Signed) {
  if (algorithm.algorithmId !== RSA_PSS) return { name: "RSASSA-PKCS1-v1_5", hash };
  const { hashAlgorithm, maskGenAlgorithm, saltLength } = new RSASSAPSSParams({ schema: algorithm.algorithmParams });
  const mask =
    maskGenAlgorithm.algorithmId === MGF1 && new AlgorithmIdentifier({ schema: maskGenAlgorithm.algorithmParams });
  // WebCrypto masks with the message's hash, and no other.
  const alike = mask && mask.algorithmId === hashAlgorithm.algorithmId;
  return { name: "RSA-PSS", hash: alike ? HASHES.get(hashAlgorithm.algorithmId) : undefined, saltLength };
}

async function checkRsa(key: PublicKeyInfo, signed: Signed): Promise<Finding> {
  try {
    const { modulus, publicExponent } = decode(keyBytes(key), (schema) => new RSAPublicKey({ schema })) as RSAPublicKey;
    const unsigned = ({ valueBlock: { valueHexView: bytes } }: typeof modulus) => bytes.subarray(bytes[0] ? 0 : 1);
    const [n, e, scheme] = [unsigned(modulus), unsigned(publicExponent), rsaScheme(signed)];
    const hash = IN_WEB_CRYPTO.get(scheme.hash);
    if (!hash) return cannotCheck("RSA with this hash");
    const jwk = { kty: "RSA", n: toBase64Url(n), e: toBase64Url(e) };
    const imported = await crypto.subtle.importKey("jwk", jwk, { name: scheme.name, hash }, false, ["verify"]);
    const holds = await crypto.subtle.verify(scheme, imported, signed.signature, signed.message);
    const weak = n.length < 256 || (e.length === 1 && (e[0] ?? 0) < 3);
    return holds && weak ? unknown("its RSA key is weak enough to be forged") : matchUnder(scheme.hash, holds, FALSE);
  } catch {
    // The key or its parameters are malformed, or this browser refuses them.
    return cannotCheck("this RSA key");
  }
}
