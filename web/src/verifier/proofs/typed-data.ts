import { type Hex, hashTypedData } from "viem";
import { count, hash, oneOf, shape, uuid } from "../form";
import type { Domain } from "../report";
import type { FinalClaim } from "./final-file";
import type { Claim } from "./proof";

export const role = oneOf("SHAREHOLDER", "DIRECTOR", "EMPLOYEE", "WITNESS", "SIGNER");

export const signedMessage = shape({
  documentHash: hash,
  documentId: uuid,
  timestamp: count,
  signerRole: role,
});
export type SignedMessage = ReturnType<typeof signedMessage>;

export function claimOf({ documentId, documentHash, signerRole }: SignedMessage): Claim {
  return { method: "WALLET", documentId, documentHash, role: signerRole };
}

const MESSAGE = [
  { name: "documentHash", type: "bytes32" },
  { name: "documentId", type: "string" },
  { name: "timestamp", type: "uint256" },
  { name: "signerRole", type: "string" },
] as const;

// The domain's type is spelled out, since viem would infer a shorter one from an empty member.
const types = {
  EIP712Domain: [
    { name: "name", type: "string" },
    { name: "version", type: "string" },
    { name: "chainId", type: "uint256" },
    { name: "verifyingContract", type: "address" },
  ],
  DocumentSignature: MESSAGE,
  SigningIntent: MESSAGE,
  SigningConfirmation: [...MESSAGE, { name: "challenge", type: "bytes32" }],
  FinalFile: [
    { name: "documentHash", type: "bytes32" },
    { name: "documentId", type: "string" },
    { name: "finalHash", type: "bytes32" },
    { name: "auditHead", type: "bytes32" },
  ],
} as const;

const typed = (domain: Domain) => ({
  ...domain,
  chainId: BigInt(domain.chainId),
  verifyingContract: domain.verifyingContract as Hex,
});

const fields = (message: SignedMessage) => ({ ...message, timestamp: BigInt(message.timestamp) });

export function digestOf(domain: Domain, message: SignedMessage): Hex {
  return hashTypedData({ types, primaryType: "DocumentSignature", domain: typed(domain), message: fields(message) });
}

export function intentDigestOf(domain: Domain, message: SignedMessage): Hex {
  return hashTypedData({ types, primaryType: "SigningIntent", domain: typed(domain), message: fields(message) });
}

export function confirmationDigestOf(domain: Domain, signed: SignedMessage, challenge: Hex): Hex {
  const message = { ...fields(signed), challenge };
  return hashTypedData({ types, primaryType: "SigningConfirmation", domain: typed(domain), message });
}

export function finalDigestOf(domain: Domain, { documentHash, documentId, finalHash, auditHead }: FinalClaim): Hex {
  const message = { documentHash, documentId, finalHash, auditHead: `0x${auditHead.hash}` } as const;
  return hashTypedData({ types, primaryType: "FinalFile", domain: typed(domain), message });
}
