import { bytes, type Form, shape } from "../form";
import { finalizedByWallet } from "./final-file";
import type { Proof } from "./proof";
import { claimOf, digestOf, signedMessage } from "./typed-data";
import { block, checkWallet } from "./wallet";

export const erc1271: Form<Proof> = (value, place) => {
  const proof = shape({ signature: bytes, signedMessage, block })(value, place);
  return {
    kind: "ERC1271",
    claim: claimOf(proof.signedMessage),
    check: (context) => checkWallet(digestOf(context.domain, proof.signedMessage), proof, context),
    checkFinal: finalizedByWallet,
  };
};
