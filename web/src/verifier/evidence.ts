import {
  anything,
  count,
  digest,
  exactly,
  listOf,
  mapOf,
  nullable,
  oneOf,
  optional,
  shape,
  text,
  time,
  withSource,
} from "./form";
import { key } from "./keys";

const openings = mapOf(exactly({ salt: text, value: text }));

export const auditEvent = withSource(
  shape({
    v: count,
    documentId: text,
    seq: count,
    type: text,
    at: text,
    actor: text,
    data: anything,
    commitments: mapOf(digest),
    prevHash: nullable(digest),
    hash: digest,
    personal: (value, place) => openings(value === undefined ? {} : value, place),
    receipt: optional(exactly({ kid: text, signature: text })),
  }),
);

const manifest = withSource(
  shape({
    issuedAt: time,
    head: digest,
    eventCount: count,
    withheld: listOf(text),
    contentHash: digest,
    kid: text,
    signature: text,
  }),
);

const EVIDENCE = "rubrica-evidence/1";
export const evidenceFile = withSource(
  shape({
    format: oneOf(EVIDENCE),
    events: listOf(auditEvent),
    keys: listOf(key),
    summary: anything,
    manifest,
  }),
);

const RECEIPT = "rubrica-signer-receipt/1";
export const signerReceipt = shape({ format: oneOf(RECEIPT), events: listOf(auditEvent), keys: listOf(key) });

type Answer = { format?: unknown; receipt?: Answer; data?: Answer } | null | undefined;

/** A receipt is also found where the API's answers hold it. */
export function evidenceOrReceipt(value: unknown): Evidence | SignerReceipt {
  const file = value as Answer;
  const places = file?.format === EVIDENCE ? [] : [file, file?.receipt, file?.data, file?.data?.receipt];
  const receipt = places.find((place) => place?.format === RECEIPT);
  return receipt ? signerReceipt(receipt, "receipt") : evidenceFile(value, "file");
}

export type SignerReceipt = ReturnType<typeof signerReceipt>;
export type AuditEvent = ReturnType<typeof auditEvent>;
export type Evidence = ReturnType<typeof evidenceFile>;
