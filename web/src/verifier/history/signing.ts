import { oneOf, shape, uuid, withSource } from "../form";
import { type Proof, readProof } from "../proofs";
import { leaveGroup, takeTurn } from "./order";
import { type Invitee, openParty, requireSeen, rule, step } from "./state";
import { requirePhases } from "./two-phase";

export const signing = shape({
  signerId: uuid,
  proof: withSource(readProof),
  credential: oneOf("JWT", "LINK"),
  walletBinding: oneOf("IDP_VERIFIED", "ADMIN_ASSERTED", "NONE"),
});

/** The proof must be by the party's method, and speak of this document, party and role. */
export function matchProof({ kind, claim }: Proof, party: Invitee, documentId: string): void {
  if (kind === "UNKNOWN") return;
  rule(claim?.method === party.method, "it was signed by another method");
  rule((claim.signerId ?? party.id) === party.id, "it was signed for another party");
  rule(claim.documentId === documentId, "another document was signed");
  rule(claim.role === party.role, "it was signed in another role");
}

export const signed = step(signing, (history, { signerId, proof, walletBinding }, event) => {
  const party = openParty(history, signerId);
  rule(party.state.status !== "DECLINED", "the signer declined, and was not asked again");
  matchProof(proof, party, history.documentId);
  rule(!proof.claim || proof.claim.documentHash === history.documentHash, "another hash was signed");
  requirePhases(history, party, proof, event.at);
  rule((party.method === "WALLET") !== (walletBinding === "NONE"), "its wallet binding is another method's");
  if (proof.claim?.auditHead) requireSeen(history, party, proof.claim.auditHead);
  takeTurn(history, party.order);
  leaveGroup(history, party);
  party.state = { status: "SIGNED", at: event.at, walletBinding, proof };
  history.signatures++;
});
