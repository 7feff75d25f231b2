import type { Hex } from "viem";
import type { AuditEvent } from "../evidence";
import type { Form } from "../form";
import type { Proof } from "../proofs";
import type { FinalFile } from "../proofs/final-file";
import type { Intent } from "../proofs/two-phase";
import type { DocumentKind, Domain, Method } from "../report";

export interface Signature {
  at: string;
  walletBinding: string;
  proof: Proof & { source?: unknown };
}

export type PartyState = { status: "PENDING" | "DECLINED" | "REMOVED" } | ({ status: "SIGNED" } & Signature);

export interface Invitee {
  id: string;
  role: string;
  method: Method;
  walletAddress: Hex | null;
  order: number | null;
}

export interface Party extends Invitee {
  name: string | null;
  /** The `seq` of the event that last named the party. */
  namedIn: number;
  addressReplaced: boolean;
  walletReplaced: boolean;
  state: PartyState;
  /** The first phase that stands, or that the signature completed. */
  intent?: Intent;
  finalFile?: FinalFile;
}

/** What the events so far say of the document. */
export interface History {
  documentId: string;
  kind: DocumentKind;
  companyName: string;
  selfService: boolean;
  twoPhase: boolean;
  domain: Domain;
  title: string | null;
  documentHash: Hex;
  /** By id, in the order asked. */
  parties: Map<string, Party>;
  /** Of the events so far. */
  hashes: string[];
  /** Or acknowledgements. */
  signatures: number;
  /** How many have yet to sign, for each group of the signing order that has any. */
  unsigned: Map<number, number>;
  /** The highest group that was opened, or in which someone signed. */
  groupReached: number;
  moreToBeAsked: boolean;
  closed: boolean;
  evidenceRoot: string | null;
  anchor: { blockNumber: number; source: unknown } | null;
}

/** Reads an event, and gives what checks it against the history so far and applies it. */
export type Step = (event: AuditEvent) => (history: History) => void;

/** The form comes first, so that an event that is not understood is never said to break a rule. */
export function step<T>(form: Form<T>, apply?: (history: History, data: T, event: AuditEvent) => void): Step {
  return (event) => {
    const data = form(event.data, "data");
    return (history) => apply?.(history, data, event);
  };
}

export class BrokenRule extends Error {}

export function rule(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new BrokenRule(otherwise);
}

export function personalValue(event: AuditEvent, name: string): string | null {
  return event.personal.get(name)?.value ?? null;
}

export function addParty(history: History, invitee: Invitee, event: AuditEvent): Party {
  rule(!history.parties.has(invitee.id), "it asks a signer who was already asked");
  const party = { ...invitee, addressReplaced: false, walletReplaced: false, ...asked(invitee, event) };
  history.parties.set(party.id, party);
  return party;
}

export function askAgain(party: Party, event: AuditEvent): void {
  Object.assign(party, asked(party, event));
}

function asked({ id }: Invitee, event: AuditEvent): Pick<Party, "name" | "namedIn" | "state"> {
  return { name: personalValue(event, `${id}.name`), namedIn: event.seq, state: { status: "PENDING" } };
}

/** Whether the head that a party signed is an event so far, and not one before they were last named. */
export function requireSeen(history: History, party: Party, head: { seq: number; hash: string }): void {
  rule(head.seq >= party.namedIn, "what was signed does not cover the signer's name and address");
  rule(history.hashes[head.seq - 1] === head.hash, "another history was signed");
}

export function activeParties(history: History): Party[] {
  return [...history.parties.values()].filter(({ state }) => state.status !== "REMOVED");
}

export function signedParties(history: History): (Party & Signature)[] {
  return activeParties(history).flatMap((party) =>
    party.state.status === "SIGNED" ? { ...party, ...party.state } : [],
  );
}

/** The party with this id, who must still be able to act. */
export function openParty(history: History, id: string): Party {
  const party = history.parties.get(id);
  rule(party, "it names a signer who was never asked");
  rule(party.state.status !== "SIGNED", "it names a signer who has signed");
  rule(party.state.status !== "REMOVED", "it names a signer who was removed");
  return party;
}
