import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { AuditEvent } from "../evidence";
import { hash, listOf, shape, smallCount, text, uuid } from "../form";
import { acknowledgement } from "../proofs/acknowledgement";
import { addParty, askAgain, type History, openParty, rule, step } from "./state";

/** A member has one id in a round, so nobody can be counted twice. */
export function readerId(documentId: string, userId: string): string {
  const bytes = sha256(utf8ToBytes(`${documentId}:${userId}`)).subarray(0, 16);
  bytes[6] = ((bytes[6] ?? 0) & 0x0f) | 0x40;
  bytes[8] = ((bytes[8] ?? 0) & 0x3f) | 0x80;
  return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** Adds the reader, or brings a removed one back. An acknowledgement keeps the name under which it was given. */
function enter(history: History, id: string, userId: string, event: AuditEvent): void {
  rule(id === readerId(history.documentId, userId), "it gives a reader another id");
  const party =
    history.parties.get(id) ??
    addParty(history, { id, method: "SIGN_IN", role: "SIGNER", walletAddress: null, order: null }, event);
  if (party.state.status !== "SIGNED") askAgain(party, event);
}

const expectation = shape({ readers: listOf(shape({ id: uuid, userId: uuid })) });

export const readersExpected = step(expectation, (history, { readers }, event) => {
  for (const { id, userId } of readers) enter(history, id, userId, event);
});

export const reading = shape({ signerId: uuid, userId: uuid, documentHash: hash, nonce: text });

export const acknowledged = step(reading, (history, { signerId, userId, documentHash }, event) => {
  rule(documentHash === history.documentHash, "another hash was acknowledged");
  enter(history, signerId, userId, event);
  const proof = acknowledgement({ seq: event.seq });
  openParty(history, signerId).state = { status: "SIGNED", at: event.at, walletBinding: "NONE", proof };
  history.signatures++;
});

export const closed = step(shape({ documentHash: hash, acknowledgements: smallCount }), (history, data, event) => {
  rule(history.signatures > 0, "nobody has acknowledged");
  rule(data.documentHash === history.documentHash, "it names another hash");
  rule(data.acknowledgements === history.signatures, "it miscounts the acknowledgements");
  history.closed = true;
  history.evidenceRoot = event.hash;
});
