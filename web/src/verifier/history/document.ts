import type { AuditEvent } from "../evidence";
import { count, FormError, flag, flagOrAbsent, hash, nullable, oneOf, shape, text, uuid, wallet } from "../form";
import { type History, personalValue, rule, step } from "./state";

export const SELF_SERVICE = "00000000-0000-0000-0000-000000000000";

const file = nullable(shape({ size: count, contentType: text }));

export const creation = shape({
  companyId: uuid,
  companyName: text,
  kind: oneOf("SIGNATURE", "ACKNOWLEDGEMENT"),
  documentHash: hash,
  file,
  domain: shape({ name: text, version: text, chainId: count, verifyingContract: wallet }),
  supersedes: nullable(uuid),
  twoPhase: flagOrAbsent,
});

export function begin(event: AuditEvent): History {
  const { companyId, companyName, kind, documentHash, domain, twoPhase } = creation(event.data, "data");
  return {
    documentId: event.documentId,
    kind,
    companyName,
    selfService: companyId === SELF_SERVICE,
    twoPhase,
    domain,
    title: personalValue(event, "document.title"),
    documentHash,
    parties: new Map(),
    hashes: [event.hash],
    signatures: 0,
    unsigned: new Map(),
    groupReached: 0,
    moreToBeAsked: false,
    closed: false,
    evidenceRoot: null,
    anchor: null,
  };
}

export const created = step(creation, () => rule(false, "the document was already created"));

const update = shape({ documentHash: hash, file, replaced: flag });

export const updated = step(update, (history, data, event) => {
  rule(history.signatures === 0, "it changes a document that someone has signed");
  history.documentHash = data.documentHash;
  history.title = personalValue(event, "document.title");
});

/** The stored file, as the last event that speaks of it says, whether or not the history holds. */
export function statedFile(events: AuditEvent[]) {
  for (const { type, data } of events.toReversed()) {
    try {
      if (type === "DOCUMENT_CREATED") return creation(data, "data").file;
      if (type === "DOCUMENT_UPDATED") return update(data, "data").file;
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
    }
  }
  return null;
}

export const uploadConfirmed = step(shape({ documentHash: hash }));

export const cancelled = step(shape({ supersededBy: nullable(uuid) }), (history) => {
  history.closed = true;
});
