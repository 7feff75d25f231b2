import { flawOfContents, keepsItsHash } from "./checks/audit-chain";
import { checkFile } from "./checks/document";
import { checkIssuer } from "./checks/issuer";
import { checkReceipts } from "./checks/receipts";
import { type AuditEvent, READER_RECEIPT, type SignerReceipt } from "./evidence";
import { type Form, FormError } from "./form";
import { readEvent } from "./history";
import { creation, SELF_SERVICE } from "./history/document";
import { readerId, reading } from "./history/round";
import { request, resend } from "./history/signers";
import { matchProof, signing } from "./history/signing";
import { BrokenRule, type Invitee, personalValue, rule } from "./history/state";
import type { Settings } from "./input";
import type { Key } from "./keys";
import { ChainNode } from "./node";
import { acknowledgement } from "./proofs/acknowledgement";
import { type Check, fail, type Report, type Statement, unknown, verdictOf } from "./report";

/** One party's receipt shows their signature or acknowledgement, and nothing of the others or of the anchor. */
export async function verifyReceipt({ format, events, keys }: SignerReceipt, settings: Settings): Promise<Report> {
  const receipts = await checkReceipts(events, keys);
  const read = format === READER_RECEIPT ? readAcknowledgement(events, keys) : readSignature(events);
  const { statement, signatures } = await read.catch((error) => {
    if (!(error instanceof BrokenRule || error instanceof FormError)) throw error;
    const found = error instanceof BrokenRule ? fail : unknown;
    return { statement: undefined, signatures: found(error.message) };
  });
  const vouched = receipts.result === "FAIL" ? undefined : statement;
  const node = vouched && settings.rpcUrl ? new ChainNode(settings.rpcUrl, vouched.chainId) : undefined;
  const issuer = await checkIssuer(receipts.signers, settings.pins, node);
  const receipt = issuer.result === "FAIL" ? undefined : vouched;
  const checks: Check[] = [
    { name: "signatures", ...signatures },
    { name: "receipts", result: receipts.result, detail: receipts.detail },
    { name: "issuer", ...issuer },
    { name: "file", ...checkFile(receipt, settings.documentHash) },
  ];
  return { verdict: verdictOf(checks), checks, receipt: receipt ?? null };
}

function dataOf<T>(event: AuditEvent, type: string, form: Form<T>): T {
  rule(event.type === type, `event ${event.seq} is not ${type}`);
  return form(event.data, "data");
}

/** Unchanged events of a later release are undecided before any rule is applied, since that release may have others. */
function ensureReadable(events: AuditEvent[]): void {
  if (events.every(keepsItsHash)) events.forEach(ensureKnown);
  const documentId = events[0]?.documentId;
  for (const [at, event] of events.entries()) {
    const inPlace = event.documentId === documentId && event.seq > (events[at - 1]?.seq ?? -1);
    rule(inPlace && !flawOfContents(event), `event ${event.seq} was changed`);
  }
}

function ensureKnown(event: AuditEvent): void {
  readEvent(event);
  if (event.type === "DOCUMENT_SIGNED" && signing(event.data, "data").proof.kind === "UNKNOWN") {
    throw new FormError("this verifier does not know the proof's type");
  }
}

/** What every receipt says of the sender, and of the party whose contact is in the event `named`. */
function parties({ companyId, companyName, domain }: ReturnType<typeof creation>, signerId: string, named: AuditEvent) {
  return {
    companyName,
    selfService: companyId === SELF_SERVICE,
    chainId: domain.chainId,
    signerId,
    signerName: personalValue(named, `${signerId}.name`),
    email: personalValue(named, `${signerId}.email`),
  };
}

async function readAcknowledgement(events: AuditEvent[], keys: Key[]) {
  ensureReadable(events);
  const [first, last] = events;
  rule(first && last && events.length === 2, "the receipt lacks the events of an acknowledgement");
  const { documentId } = first;
  const origin = dataOf(first, "DOCUMENT_CREATED", creation);
  const { kind, domain } = origin;
  rule(kind === "ACKNOWLEDGEMENT", "the document is not a round of acknowledgements");
  const { signerId, userId, documentHash } = dataOf(last, "DOCUMENT_ACKNOWLEDGED", reading);
  rule(signerId === readerId(documentId, userId), "the receipt gives the reader another id");
  const statement: Statement = {
    documentId,
    documentHash,
    ...parties(origin, signerId, last),
    role: "SIGNER",
    walletAddress: null,
    signedAt: last.at,
    proof: "ACKNOWLEDGEMENT",
  };
  // By itself, so that a false receipt on the first event does not hide what this one's shows.
  const { holds } = await checkReceipts([last], keys);
  const signatures = await acknowledgement(last).check({ domain, wallet: null, node: undefined, receipts: holds });
  return { statement, signatures };
}

async function readSignature(events: AuditEvent[]) {
  ensureReadable(events);
  const [first, asked, ...resends] = events;
  const last = resends.pop();
  rule(first && asked && last, "the receipt lacks the events of a signature");
  const { documentId } = first;
  const origin = dataOf(first, "DOCUMENT_CREATED", creation);
  const { domain } = origin;
  const { signerId, proof } = dataOf(last, "DOCUMENT_SIGNED", signing);
  const { signers } = dataOf(asked, "DOCUMENT_SIGNATURE_REQUESTED", request);
  const party: Invitee | undefined = signers.find(({ id }) => id === signerId);
  rule(party, "the signer was not asked");
  for (const event of resends) {
    const again = dataOf(event, "DOCUMENT_SIGNATURE_RESENT", resend);
    rule(again.signerId === signerId, `event ${event.seq} is about another signer`);
    party.walletAddress = again.walletAddress;
  }
  rule(proof.claim, "the proof is not a signature");
  matchProof(proof, party, documentId);
  // Whoever holds a receipt could drop a resend, so a signature by mail names its own address.
  const named = party.method === "EMAIL" ? last : (resends.at(-1) ?? asked);
  const statement: Statement = {
    documentId,
    documentHash: proof.claim.documentHash,
    ...parties(origin, signerId, named),
    role: party.role,
    walletAddress: party.walletAddress,
    signedAt: last.at,
    proof: proof.kind,
  };
  return { statement, signatures: await proof.check({ domain, wallet: party.walletAddress, node: undefined }) };
}
