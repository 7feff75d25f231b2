import { bytes, digest, type Form, hash, nullable, shape, time, uuid } from "../form";
import { finalizedByWallet } from "./final-file";
import type { Proof, ProofContext } from "./proof";
import { claimOf, confirmationDigestOf, intentDigestOf, signedMessage } from "./typed-data";
import { block, checkWallet } from "./wallet";

const phase = { signature: bytes, signedMessage, block: nullable(block) };

/** The first phase, which is an event of its own. */
export const intent = shape({ ...phase, signerId: uuid, opensAt: time, closesAt: time, challengeHash: digest });
export type Intent = ReturnType<typeof intent>;

export const checkIntent = (signed: Intent, context: ProofContext) =>
  checkWallet(intentDigestOf(context.domain, signed.signedMessage), signed, context);

/** The second phase. */
export const twoPhase: Form<Proof> = (value, place) => {
  const proof = shape({ ...phase, challenge: hash })(value, place);
  const { challenge } = proof;
  return {
    kind: "TWO_PHASE",
    claim: { ...claimOf(proof.signedMessage), challenge },
    check: (context) =>
      checkWallet(confirmationDigestOf(context.domain, proof.signedMessage, challenge), proof, context),
    checkFinal: finalizedByWallet,
  };
};
