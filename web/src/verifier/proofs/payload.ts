import { sha256 } from "@noble/hashes/sha2.js";
import {
  base64Url,
  count,
  digest,
  either,
  exactly,
  type Form,
  hash,
  oneOf,
  optional,
  shape,
  text,
  time,
  uuid,
} from "../form";
import { canonicalBytes, hashOf } from "../hash";
import { fail, pass } from "../report";
import { finalizedByKey } from "./final-file";
import { decoded, jwk, signedByP256 } from "./jwk";
import { flawOfPasskey, passkey } from "./passkey";
import type { Proof } from "./proof";
import { role } from "./typed-data";

const payload = exactly({
  format: text,
  documentId: uuid,
  documentHash: hash,
  signerId: uuid,
  role,
  key: digest,
  consent: exactly({ version: text, locale: text, text }),
  identity: either(
    exactly({ type: oneOf("EMAIL_CODE"), codeId: uuid, verifiedAt: time }),
    exactly({ type: oneOf("PASSKEY"), rpId: text }),
  ),
  auditHead: shape({ seq: count, hash: digest }),
  signedAt: time,
});

const signedPayload = shape({
  type: oneOf("EMAIL_CODE", "PASSKEY"),
  payload,
  publicKey: jwk,
  signature: base64Url,
  passkey: optional(passkey),
});

/** The proof of a party without a wallet: a browser's key signed a payload that names one proof of identity. */
export const byMail: Form<Proof> = (value, place) => {
  const proof = signedPayload(value, place);
  return {
    kind: proof.type,
    claim: { ...proof.payload, method: "EMAIL" },
    async check() {
      const flaw = await flawOf(proof);
      return flaw ? fail(flaw) : pass("the payload was signed");
    },
    checkFinal: async (claim) => finalizedByKey(claim, proof.publicKey),
  };
};

async function flawOf({ type, payload, publicKey, signature, passkey }: ReturnType<typeof signedPayload>) {
  const [signed, { identity }] = [canonicalBytes(payload), payload];
  if (payload.format !== "rubrica-signature/1") return "the payload has another format";
  if (payload.key !== hashOf(publicKey)) return "the payload names another key";
  if (!signedByP256(publicKey, signed, decoded(signature), "compact")) return "the payload's signature is false";
  if (identity.type !== type) return "the payload names another proof of identity";
  if (identity.type === "EMAIL_CODE") return passkey ? "it has two proofs of identity" : undefined;
  return passkey ? flawOfPasskey(passkey, identity.rpId, sha256(signed)) : "it lacks its passkey";
}
