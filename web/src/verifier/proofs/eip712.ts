import { secp256k1 } from "@noble/curves/secp256k1.js";
import { type Hex, hexToBytes, toHex } from "viem";
import { publicKeyToAddress } from "viem/utils";
import { bytes, type Form, shape } from "../form";
import { fail, pass } from "../report";
import type { Proof } from "./proof";
import { claimOf, digestOf, signedMessage } from "./typed-data";

export const eip712: Form<Proof> = (value, place) => {
  const proof = shape({ signature: bytes, signedMessage })(value, place);
  return {
    kind: "EIP712",
    claim: claimOf(proof.signedMessage),
    check: async ({ domain, wallet }) =>
      recover(digestOf(domain, proof.signedMessage), proof.signature) === wallet
        ? pass(`${wallet} signed`)
        : fail(`the signature is not by ${wallet}`),
  };
};

/** Takes only the one form in which signatures are stored: 65 bytes, low s, and v of 27 or 28. */
function recover(digest: Hex, signature: Hex): Hex | undefined {
  const raw = hexToBytes(signature);
  const v = raw[64];
  if (raw.length !== 65 || (v !== 27 && v !== 28)) return undefined;
  try {
    const parsed = secp256k1.Signature.fromBytes(raw.subarray(0, 64), "compact");
    if (parsed.hasHighS()) return undefined;
    const point = parsed.addRecoveryBit(v - 27).recoverPublicKey(hexToBytes(digest));
    return publicKeyToAddress(toHex(point.toBytes(false)));
  } catch {
    // r or s is out of range, or r is no point's coordinate.
    return undefined;
  }
}
