import { type Hex, hexToBytes } from "viem";
import type { Bytes } from "../base64";
import { bytes, count, digest, hash, nullable, shape, uuid } from "../form";
import { canonicalBytes } from "../hash";
import { type Finding, fail, pass } from "../report";
import { type Jwk, signedByP256 } from "./jwk";
import type { ProofContext } from "./proof";
import { finalDigestOf } from "./typed-data";
import { block, checkWallet } from "./wallet";

/** A signer's word for the hash of the copy that they sealed, and for the events so far. */
export const finalFile = shape({
  signerId: uuid,
  finalHash: hash,
  auditHead: shape({ seq: count, hash: digest }),
  signature: bytes,
  block: nullable(block),
});

export type FinalFile = ReturnType<typeof finalFile>;
export type FinalClaim = FinalFile & { documentId: string; documentHash: Hex };

export const finalizedByWallet = (claim: FinalClaim, context: ProofContext) =>
  checkWallet(finalDigestOf(context.domain, claim), claim, context);

export function finalizedByKey({ signature, block: _block, ...said }: FinalClaim, key: Jwk): Finding {
  const message = canonicalBytes({ format: "rubrica-final/1", ...said });
  return signedByP256(key, message, hexToBytes(signature) as Bytes, "compact")
    ? pass("the final file's hash was signed")
    : fail("the signature on the final file's hash is false");
}
