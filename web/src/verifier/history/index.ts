import type { AuditEvent } from "../evidence";
import { FormError, shape, time, uuid } from "../form";
import { type DocumentKind, type Finding, fail, pass, unknown } from "../report";
import * as completion from "./completion";
import * as document from "./document";
import * as order from "./order";
import * as round from "./round";
import * as sealing from "./sealing";
import * as signers from "./signers";
import * as signing from "./signing";
import { BrokenRule, type History, rule, type Step } from "./state";
import * as twoPhase from "./two-phase";

const STEPS = new Map<string, { step: Step; afterClosing?: true; afterRoot?: true; only?: DocumentKind }>([
  ["DOCUMENT_CREATED", { step: document.created }],
  ["DOCUMENT_UPDATED", { step: document.updated }],
  ["DOCUMENT_UPLOAD_CONFIRMED", { step: document.uploadConfirmed }],
  ["DOCUMENT_CANCELLED", { step: document.cancelled }],
  ["DOCUMENT_SIGNATURE_REQUESTED", { step: signers.requested, only: "SIGNATURE" }],
  ["DOCUMENT_SIGNATURE_DECLINED", { step: signers.declined, only: "SIGNATURE" }],
  ["DOCUMENT_SIGNATURE_RESENT", { step: signers.resent, only: "SIGNATURE" }],
  ["DOCUMENT_SIGNATURE_EXPIRED", { step: signers.expired }],
  ["DOCUMENT_SIGNERS_REMINDED", { step: signers.reminded }],
  ["DOCUMENT_SIGNER_REMOVED", { step: signers.removed }],
  ["DOCUMENT_SIGNER_ERASED", { step: signers.erased, afterClosing: true }],
  ["DOCUMENT_INTENT_SIGNED", { step: twoPhase.intentSigned, only: "SIGNATURE" }],
  ["DOCUMENT_INTENT_STOPPED", { step: twoPhase.intentStopped, only: "SIGNATURE" }],
  ["DOCUMENT_WALLET_REPORTED", { step: twoPhase.walletReported, afterRoot: true }],
  ["DOCUMENT_SIGNED", { step: signing.signed, only: "SIGNATURE" }],
  ["DOCUMENT_FULLY_SIGNED", { step: completion.fullySigned, only: "SIGNATURE" }],
  ["DOCUMENT_GROUP_OPENED", { step: order.groupOpened, only: "SIGNATURE" }],
  ["DOCUMENT_SIGNERS_INVITED", { step: order.invited, only: "SIGNATURE" }],
  ["DOCUMENT_DIGEST_SEALED", { step: sealing.digestSealed, afterRoot: true, only: "SIGNATURE" }],
  ["DOCUMENT_FINALIZED", { step: sealing.finalized, afterRoot: true, only: "SIGNATURE" }],
  ["DOCUMENT_READERS_EXPECTED", { step: round.readersExpected, only: "ACKNOWLEDGEMENT" }],
  ["DOCUMENT_ACKNOWLEDGED", { step: round.acknowledged, only: "ACKNOWLEDGEMENT" }],
  ["ROUND_CLOSED", { step: round.closed, only: "ACKNOWLEDGEMENT" }],
  ["DOCUMENT_ANCHORED", { step: completion.anchored, afterClosing: true }],
  ["DOCUMENT_REANCHORED", { step: completion.anchored, afterClosing: true }],
]);

const envelope = shape({ documentId: uuid, at: time });

/** Throws a `FormError` for a version, type or form that is not known. */
export function readEvent(event: AuditEvent) {
  if (event.v !== 1) throw new FormError(`version ${event.v} is not known to this verifier`);
  const known = STEPS.get(event.type);
  if (!known) throw new FormError("its type is not known to this verifier");
  envelope(event, "event");
  return { ...known, apply: known.step(event) };
}

/** Replays an unbroken chain of events. There is a history only if the finding is a pass. */
export function replay(events: AuditEvent[]): { finding: Finding; history?: History } {
  let history: History | undefined;
  for (const event of events) {
    try {
      history = advance(history, event);
    } catch (error) {
      if (!(error instanceof BrokenRule || error instanceof FormError)) throw error;
      // A form that is not known here may be right in a later version.
      const found = error instanceof BrokenRule ? fail : unknown;
      return { finding: found(`event ${event.seq}: ${error.message}`) };
    }
  }
  if (!history) return { finding: fail("there are no events") };
  return { finding: pass("the events keep to the rules"), history };
}

function advance(history: History | undefined, event: AuditEvent): History {
  const { apply, afterClosing, afterRoot, only } = readEvent(event);
  if (!history) {
    rule(event.type === "DOCUMENT_CREATED", "it does not create the document");
    return document.begin(event);
  }
  rule(
    !history.closed || afterClosing || (afterRoot && history.evidenceRoot),
    "the document was already complete or cancelled",
  );
  rule((only ?? history.kind) === history.kind, "it belongs to another kind of document");
  apply(history);
  history.hashes.push(event.hash);
  return history;
}
