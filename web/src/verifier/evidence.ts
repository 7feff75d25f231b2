import { zeroAddress } from "viem";
import {
  address,
  anything,
  count,
  digest,
  either,
  exactly,
  type Form,
  FormError,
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

const contract: Form<`0x${string}`> = (value, place) => {
  if (value === zeroAddress) throw new FormError(`${place} is zero`);
  return address(value, place);
};

/** The issuer's other contracts. A member that cannot be read names none. */
const contracts = either(shape({ stolenWallets: optional(contract), profiles: optional(contract) }), () => ({
  stolenWallets: null,
  profiles: null,
}));

const EVIDENCE = "rubrica-evidence/1";
export const evidenceFile = withSource(
  shape({
    format: oneOf(EVIDENCE),
    events: listOf(auditEvent),
    keys: listOf(key),
    summary: anything,
    contracts,
    manifest,
  }),
);

export const READER_RECEIPT = "rubrica-reader-receipt/1";
const RECEIPTS: unknown[] = ["rubrica-signer-receipt/1", READER_RECEIPT];
/** A file is known for a receipt by its format, and a seal's content by its attribute. */
export const signerReceipt = shape({ format: text, events: listOf(auditEvent), keys: listOf(key) });

type Answer = { format?: unknown; receipt?: Answer; data?: Answer } | null | undefined;

/** A receipt is also found where the API's answers hold it. */
export function evidenceOrReceipt(value: unknown): Evidence | SignerReceipt {
  const file = value as Answer;
  const places = file?.format === EVIDENCE ? [] : [file, file?.receipt, file?.data, file?.data?.receipt];
  const receipt = places.find((place) => RECEIPTS.includes(place?.format));
  return receipt ? signerReceipt(receipt, "receipt") : evidenceFile(value, "file");
}

export type SignerReceipt = ReturnType<typeof signerReceipt>;
export type Contracts = ReturnType<typeof contracts>;
export type AuditEvent = ReturnType<typeof auditEvent>;
export type Evidence = ReturnType<typeof evidenceFile>;
