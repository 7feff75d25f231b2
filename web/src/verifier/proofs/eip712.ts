import { bytes, type Form, shape } from "../form";
import { finalizedByWallet } from "./final-file";
import type { Proof } from "./proof";
import { claimOf, digestOf, signedMessage } from "./typed-data";
import { checkWallet } from "./wallet";

export const eip712: Form<Proof> = (value, place) => {
  const proof = shape({ signature: bytes, signedMessage })(value, place);
  return {
    kind: "EIP712",
    claim: claimOf(proof.signedMessage),
    check: (context) => checkWallet(digestOf(context.domain, proof.signedMessage), proof, context),
    checkFinal: finalizedByWallet,
  };
};
