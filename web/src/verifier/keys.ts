import { fromBase64Url } from "./base64";
import { ed25519Verifier, type Verifier } from "./ed25519";
import { type Form, FormError, listOf, shape, text } from "./form";
import { hashOf } from "./hash";

export interface Key {
  kid: string;
  /** Undefined for what is not an Ed25519 key, which signs nothing. */
  signed: Verifier | undefined;
  /** The key's identity. A `kid` is only a label, which a forger can copy. */
  fingerprint: string;
}

/** A receipt, or the signature of a manifest. */
export interface Seal {
  kid: string;
  signature: string;
}

const jwk = shape({ kty: text, crv: text, x: text, kid: text });

export const key: Form<Key> = (value, place) => {
  const { kid, ...members } = jwk(value, place);
  const x = fromBase64Url(members.x);
  const isEd25519 = members.kty === "OKP" && members.crv === "Ed25519" && x?.length === 32;
  return { kid, signed: isEd25519 ? ed25519Verifier(x) : undefined, fingerprint: hashOf(members) };
};

/** A wrong file of keys is the reader's mistake, and must not be held against the evidence. */
const pinnedKey: Form<Key> = (value, place) => {
  const pinned = key(value, place);
  if (!pinned.signed) throw new FormError(`${place} is not an Ed25519 key`);
  return pinned;
};

export const keySet = shape({ keys: listOf(pinnedKey) });

/** The key that made the seal, unless the seal is false. */
export async function signerOf(seal: Seal, message: string, keys: Key[]): Promise<Key | undefined> {
  const signer = keys.find(({ kid }) => kid === seal.kid);
  const signature = fromBase64Url(seal.signature);
  return signature && (await signer?.signed?.(signature, new TextEncoder().encode(message))) ? signer : undefined;
}
