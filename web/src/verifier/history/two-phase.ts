import { sha256 } from "viem";
import { shape, time, uuid, wallet } from "../form";
import type { Proof } from "../proofs";
import { intent } from "../proofs/two-phase";
import { type History, openParty, type Party, rule, step } from "./state";

const SHORTEST_WAIT_MS = 60_000;

export const intentSigned = step(intent, (history, data, event) => {
  const party = openParty(history, data.signerId);
  const { documentId, documentHash, signerRole } = data.signedMessage;
  rule(history.twoPhase && party.method === "WALLET", "this signer does not sign in two phases");
  rule(party.state.status !== "DECLINED", "the signer declined, and was not asked again");
  rule(documentId === history.documentId && documentHash === history.documentHash, "another document was signed");
  rule(signerRole === party.role, "it was signed in another role");
  rule(Date.parse(data.opensAt) - Date.parse(event.at) >= SHORTEST_WAIT_MS, "its window opens within a minute");
  party.intent = data;
});

export const intentStopped = step(shape({ signerId: uuid }), (history, { signerId }) => {
  openParty(history, signerId).intent = undefined;
});

export const walletReported = step(shape({ signerId: uuid, walletAddress: wallet, reportedAt: time }));

/** A wallet signs in two phases just where the document asks for them, and completes the intent that stands. */
export function requirePhases(history: History, { intent }: Party, { claim }: Proof, at: string): void {
  if (claim?.method !== "WALLET") return;
  if (!claim.challenge) {
    rule(!history.twoPhase, "it has one signature, where the document asks for two phases");
    return;
  }
  rule(intent, "it confirms no intent");
  const signedAt = Date.parse(at);
  rule(Date.parse(intent.opensAt) <= signedAt && signedAt < Date.parse(intent.closesAt), "it is outside its window");
  rule(sha256(claim.challenge) === `0x${intent.challengeHash}`, "it covers another challenge than the intent's");
  rule(claim.documentHash === intent.signedMessage.documentHash, "the intent was for another hash");
}
