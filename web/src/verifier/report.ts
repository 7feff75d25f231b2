export type Outcome = "PASS" | "FAIL" | "UNKNOWN" | "SKIPPED";
export type Verdict = "VALID" | "INVALID" | "UNKNOWN";
export type DocumentKind = "SIGNATURE" | "ACKNOWLEDGEMENT";
export type Method = "WALLET" | "EMAIL" | "SIGN_IN";
export type ProofKind = "EIP712" | "ERC1271" | "TWO_PHASE" | "EMAIL_CODE" | "PASSKEY" | "ACKNOWLEDGEMENT" | "UNKNOWN";

/** Those of an evidence file, in the order of a report. */
export const CHECK_NAMES = [
  "auditChain",
  "history",
  "file",
  "signatures",
  "completion",
  "receipts",
  "manifest",
  "issuer",
  "registry",
  "anchor",
] as const;
export type CheckName = (typeof CHECK_NAMES)[number] | "custody" | "seal";

export interface Finding {
  result: Outcome;
  detail: string;
}

export interface Check extends Finding {
  name: CheckName;
}

export interface Domain {
  name: string;
  version: string;
  chainId: number;
  verifyingContract: string;
}

/** What the chain says of a wallet today. None of it voids a signature. */
export interface Standing {
  /** When the wallet's own key reported it stolen. */
  reportedStolenAt: string | null;
  profileId: number | null;
  attestations: { service: string; account: string; at: string }[];
  disputeCount: number;
  /** The newest ten. */
  disputes: { authorProfileId: number; amount: number; comment: string; at: string }[];
}

export interface ReportedSigner {
  id: string;
  /** Null when erased or withheld. */
  signerName: string | null;
  role: string;
  method: Method;
  status: "SIGNED" | "DECLINED" | "PENDING";
  signedAt: string | null;
  proof: ProofKind | null;
  /** What that proof shows when it passes, in English. */
  proves: string | null;
  /** The signer's group in the signing order. */
  order: number | null;
  /** Of a wallet that signed, if the evidence names contracts and a node could read them. */
  standing: Standing | null;
  /** The SHA-256 of the copy that this signer sealed, on their own word. */
  finalHash: string | null;
  /** Whether a resend named another mail address for a party who signs by mail. */
  addressReplaced: boolean;
  walletAddress: string | null;
  walletBinding: string | null;
  /** Whether a resend named another wallet than the one that was asked before. */
  walletReplaced: boolean;
  /** Of this signer's proof; null without one. */
  result: Outcome | null;
}

export interface ReportedDocument {
  id: string;
  kind: DocumentKind;
  title: string | null;
  companyName: string;
  /** No company asked: the signer brought the file, and typed their own name. */
  selfService: boolean;
  documentHash: string;
  domain: Domain;
  evidenceRoot: string | null;
  /** The registry's own time, so null without a node. */
  anchoredAt: string | null;
  signers: ReportedSigner[];
}

/** What one signer's or reader's receipt says. */
export interface Statement {
  documentId: string;
  documentHash: string;
  companyName: string;
  selfService: boolean;
  chainId: number;
  signerId: string;
  signerName: string | null;
  email: string | null;
  role: string;
  walletAddress: string | null;
  signedAt: string;
  proof: ProofKind;
}

/** One of Rubrica's seals in a PDF. */
export interface ReportedSeal {
  name: string;
  email: string | null;
  /** It is the seal of completion. A signer's seal is of a digest that they sent. */
  sawTheFile: boolean;
  intact: boolean;
  coversWholeFile: boolean;
  /** The SHA-256 of the CA's certificate. */
  authority: string | null;
  /** Whether it has such a proof, true or false. */
  timeStamped: boolean;
  openTimestamps: boolean;
}

/** What `rubrica verify --json` prints. */
export interface Report {
  verdict: Verdict;
  checks: Check[];
  /** Of an evidence file. Null when the events cannot be trusted. Unconfirmed unless the verdict is `VALID`. */
  document?: ReportedDocument | null;
  /** The same, of a receipt. */
  receipt?: Statement | null;
  /** The same, of each receipt in signers' seals. */
  receipts?: (Statement | null)[];
  /** Of a PDF, oldest first. */
  seals?: ReportedSeal[];
}

export const pass = (detail: string): Finding => ({ result: "PASS", detail });
export const fail = (detail: string): Finding => ({ result: "FAIL", detail });
export const unknown = (detail: string): Finding => ({ result: "UNKNOWN", detail });
export const skipped = (detail: string): Finding => ({ result: "SKIPPED", detail });

const WORST_FIRST = ["FAIL", "UNKNOWN", "SKIPPED"] as const;

/** The gravest of the findings, unless all of them passed. */
export function worst<T extends Finding>(findings: T[]): T | undefined {
  return WORST_FIRST.flatMap((result) => findings.filter((one) => one.result === result))[0];
}

export function verdictOf(checks: Check[]): Verdict {
  const result = worst(checks)?.result;
  if (result === undefined) return "VALID";
  return result === "FAIL" ? "INVALID" : "UNKNOWN";
}
