// The one transaction of a signature: the document, the signer, the chained events and, for the last, the anchor job.

import { createHmac, randomBytes } from "node:crypto";
import { TransactWriteCommand } from "@aws-sdk/lib-dynamodb";
import { canonical, digest, type Fact, type Proof, sha256 } from "./formats.ts";
import type { DocumentItem, EventItem, Item, SignerItem } from "./items.ts";
import { contract } from "./settings.ts";
import { TableName, table } from "./table.ts";

const SEAL_KEY = process.env.RUBRICA_LINK_KEYS?.split(",")[0]?.split(":")[1] ?? "";
export const FOLLOWS_THEFTS = Boolean(contract("RUBRICA_STOLEN_WALLETS"));
const DUE_SHARDS = 8;
const EVENT_GRACE_MS = 120_000;
const ANCHOR_GRACE_MS = 20_000;

export interface Attempt {
  proof: Proof;
  walletBinding: string;
  ip: string;
  userAgent: string | undefined;
}

const insert = <T extends Item>(item: T) => ({
  Put: { TableName, Item: item, ConditionExpression: "attribute_not_exists(pk)" },
});

const replace = <T extends Item & { version: number }>(item: T) => ({
  Put: {
    TableName,
    Item: { ...item, version: item.version + 1 },
    ConditionExpression: "#version = :version",
    ExpressionAttributeNames: { "#version": "version" },
    ExpressionAttributeValues: { ":version": item.version },
  },
});

const notStolen = (wallet: string) => ({
  ConditionCheck: {
    TableName,
    Key: { pk: `STOLEN#${wallet}`, sk: "STOLEN" },
    ConditionExpression: "attribute_not_exists(pk)",
  },
});

function due(document: DocumentItem, graceMs: number) {
  return {
    dueShard: String(Number.parseInt(document.id.slice(0, 2), 16) % DUE_SHARDS),
    dueAt: new Date(Date.parse(document.updatedAt) + graceMs).toISOString(),
  };
}

/** Makes the next event, and moves the document's head to it. */
function append(document: DocumentItem, actor: string, fact: Fact, values: Record<string, string | undefined>) {
  const personal: EventItem["personal"] = {};
  const commitments: Record<string, string> = {};
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    personal[name] = { salt: randomBytes(16).toString("hex"), value };
    commitments[name] = digest(personal[name]);
  }
  const { id: documentId, updatedAt: at, head, pk } = document;
  const seq = head.seq + 1;
  const body = canonical({ v: 1, documentId, seq, at, actor, commitments, prevHash: head.hash, ...fact });
  const hash = sha256(body);
  document.head = { seq, hash };
  const sk = `EVENT#${String(seq).padStart(10, "0")}`;
  const seal = createHmac("sha256", SEAL_KEY).update(`rubrica-seal/1:${hash}`).digest("hex");
  return insert({ pk, sk, format: 1, body, hash, seal, personal, ...due(document, EVENT_GRACE_MS) });
}

export async function commitSignature(before: DocumentItem, pending: SignerItem, attempt: Attempt) {
  const { proof, walletBinding, ip, userAgent } = attempt;
  const now = new Date().toISOString();
  const document: DocumentItem = {
    ...before,
    counts: { ...before.counts, signed: before.counts.signed + 1 },
    statusKey: `COMPANY#${before.companyId}#PARTIALLY_SIGNED`,
    updatedAt: now,
  };
  const signer: SignerItem = {
    ...pending,
    status: "SIGNED",
    signature: proof.signature,
    signedMessage: proof.signedMessage,
    signedAt: now,
    verified: true,
    verifiedAt: now,
    walletBinding,
    followUpAt: null,
    statusKey: undefined,
    dueShard: undefined,
    dueAt: undefined,
  };
  const signed: Fact = {
    type: "DOCUMENT_SIGNED",
    data: { signerId: signer.id, proof, credential: "JWT", walletBinding },
  };
  const traces = { [`${signer.id}.ip`]: ip, [`${signer.id}.userAgent`]: userAgent };
  const inserts: ReturnType<typeof insert<Item>>[] = [append(document, `signer:${signer.id}`, signed, traces)];
  if (document.counts.signed === document.counts.total && !document.listOpen) {
    const data = { documentHash: document.documentHash, signatures: document.counts.signed };
    inserts.push(append(document, "system", { type: "DOCUMENT_FULLY_SIGNED", data }, {}));
    document.root = document.head;
    document.anchor = { status: "PENDING", inclusion: null };
    const job = { documentId: document.id, completedAt: now, placements: [], version: 1 };
    inserts.push(insert({ pk: document.pk, sk: "ANCHOR", format: 1, ...job, ...due(document, ANCHOR_GRACE_MS) }));
  }
  const checks = FOLLOWS_THEFTS ? [notStolen(signer.walletAddress)] : [];
  const TransactItems = [replace(document), replace(signer), ...inserts, ...checks];
  await table.send(new TransactWriteCommand({ TransactItems }));
  return signer;
}
