import { privateKeyToAccount } from "viem/accounts";
import { idOf, type Json, sha256 } from "./files";

export const DOCUMENT = "The parties agree.";
export const DOCUMENT_ID = idOf("document");
export const DOMAIN = {
  name: "Rubrica",
  version: "1",
  chainId: 8453,
  verifyingContract: "0x5FbDB2315678afecb367f032d93F642f64180aa3",
};

export const AT = "2026-01-20T14:30:00.000Z";
const ROLE = "SHAREHOLDER";
const documentHash = sha256(DOCUMENT);
/** Stands for the root until the events are hashed. */
const ROOT = "0".repeat(64);

export const walletOf = (name: string) => privateKeyToAccount(sha256(`wallet of ${name}`));

export function event(type: string, data: Json, values: Record<string, string> = {}): Json {
  const personal = Object.entries(values).map(([name, value]) => [name, { salt: sha256(name).slice(2, 34), value }]);
  return {
    v: 1,
    documentId: DOCUMENT_ID,
    type: `DOCUMENT_${type}`,
    at: AT,
    actor: "system",
    data,
    commitments: {},
    personal: Object.fromEntries(personal),
  };
}

export const contact = (name: string, id = idOf(name)) => ({
  [`${id}.name`]: name,
  [`${id}.email`]: `${name}@example.com`,
});

export const about = (type: string, name: string) => event(type, { signerId: idOf(name) });

export const created = (domain: object = DOMAIN) =>
  event(
    "CREATED",
    {
      companyId: idOf("company"),
      companyName: "Ipê",
      kind: "SIGNATURE",
      documentHash,
      file: { size: DOCUMENT.length, contentType: "application/pdf" },
      domain,
      supersedes: null,
    },
    { "document.title": "Acordo 李 😀", "document.fileName": "acordo.pdf" },
  );

export const updated = (text = DOCUMENT) =>
  event(
    "UPDATED",
    { documentHash: sha256(text), file: null, replaced: text !== DOCUMENT },
    { "document.title": "Second draft" },
  );

export const uploadConfirmed = (text = DOCUMENT) => event("UPLOAD_CONFIRMED", { documentHash: sha256(text) });

export function requested(names: string[], more = false) {
  const signers = names.map((name) => ({
    id: idOf(name),
    method: "WALLET",
    userId: idOf(`user ${name}`),
    walletAddress: walletOf(name).address,
    role: ROLE,
  }));
  return event(
    "SIGNATURE_REQUESTED",
    { signers, expiresAt: AT, more },
    Object.assign({}, ...names.map((name) => contact(name))),
  );
}

export const resent = (name: string, wallet = name) =>
  event(
    "SIGNATURE_RESENT",
    { signerId: idOf(name), walletAddress: walletOf(wallet).address, expiresAt: AT },
    contact(name),
  );

export const proven = (name: string, proof: Json) =>
  event("SIGNED", { signerId: idOf(name), proof, credential: "LINK", walletBinding: "ADMIN_ASSERTED" });

export async function signed(name: string, { wallet = name, domain = DOMAIN, ...changes }: Json = {}) {
  const signedMessage = { documentHash, documentId: DOCUMENT_ID, timestamp: 1768919400, signerRole: ROLE, ...changes };
  const signature = await walletOf(wallet).signTypedData({
    domain,
    primaryType: "DocumentSignature",
    types: {
      DocumentSignature: [
        { name: "documentHash", type: "bytes32" },
        { name: "documentId", type: "string" },
        { name: "timestamp", type: "uint256" },
        { name: "signerRole", type: "string" },
      ],
    },
    message: signedMessage,
  });
  return proven(name, { type: "EIP712", signature, signedMessage });
}

export const cancelled = () => event("CANCELLED", { supersededBy: null });

export const fullySigned = (signatures: number, text = DOCUMENT) => ({
  ...event("FULLY_SIGNED", { documentHash: sha256(text), signatures }),
  hash: ROOT,
});

export const anchored = (changes: object = {}, type = "ANCHORED") =>
  event(type, {
    evidenceRoot: ROOT,
    txHash: sha256(type),
    blockNumber: 1,
    blockHash: sha256("block"),
    anchoredAt: AT,
    ...changes,
  });
