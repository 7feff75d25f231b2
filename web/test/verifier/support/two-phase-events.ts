import { hexToBytes } from "viem";
import { AT, created, DOCUMENT, DOCUMENT_ID, DOMAIN, event, proven, walletOf } from "./events";
import { idOf, type Json, sha256 } from "./files";
import { withData } from "./walletless-events";

export const CHALLENGE = sha256("challenge");
export const later = (seconds: number) => new Date(Date.parse(AT) + seconds * 1000).toISOString();
export const createdWithPhases = (domain: object = DOMAIN) => withData(created(domain), { twoPhase: true });

const MESSAGE = [
  { name: "documentHash", type: "bytes32" },
  { name: "documentId", type: "string" },
  { name: "timestamp", type: "uint256" },
  { name: "signerRole", type: "string" },
];
const types = { SigningIntent: MESSAGE, SigningConfirmation: [...MESSAGE, { name: "challenge", type: "bytes32" }] };

async function phase(primaryType: keyof typeof types, name: string, options: Json) {
  const { wallet = name, domain = DOMAIN, challenge, ...changes } = options;
  const plain = { documentHash: sha256(DOCUMENT), documentId: DOCUMENT_ID, signerRole: "SHAREHOLDER" };
  const signedMessage = { ...plain, timestamp: 1768919400, ...changes };
  const message = { ...signedMessage, challenge };
  const signature = await walletOf(wallet).signTypedData({ domain, types, primaryType, message });
  return { signature, signedMessage, block: null };
}

/** Its window is open from the 60th second to the 960th. */
export const intended = async (name: string, options: Json = {}) =>
  event("INTENT_SIGNED", {
    signerId: idOf(name),
    ...(await phase("SigningIntent", name, options)),
    opensAt: later(60),
    closesAt: later(960),
    challengeHash: sha256(hexToBytes(CHALLENGE)).slice(2),
  });

export async function confirmed(name: string, { challenge = CHALLENGE, ...options }: Json = {}) {
  const signed = await phase("SigningConfirmation", name, { challenge, ...options });
  return { ...proven(name, { type: "TWO_PHASE", ...signed, challenge }), at: later(60) };
}

export const walletReported = (name: string) =>
  event("WALLET_REPORTED", { signerId: idOf(name), walletAddress: walletOf(name).address, reportedAt: AT });
