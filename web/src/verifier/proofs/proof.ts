import type { Hex } from "viem";
import type { ChainNode } from "../node";
import type { Domain, Finding, Method, ProofKind } from "../report";
import type { FinalClaim } from "./final-file";

export interface ProofContext {
  domain: Domain;
  wallet: Hex | null;
  node: ChainNode | undefined;
  /** Whether each event's receipt holds, by `seq`, as far as that is known. */
  receipts?: Map<number, boolean>;
}

/** What a proof says was signed, for the history to compare with the document and the party. */
export interface Claim {
  method: Method;
  documentId: string;
  documentHash: Hex;
  role: string;
  signerId?: string;
  auditHead?: { seq: number; hash: string };
  /** Of the second of two phases. */
  challenge?: Hex;
}

export interface Proof {
  kind: ProofKind;
  claim?: Claim;
  check(context: ProofContext): Promise<Finding>;
  /** Whether the key or wallet that made the proof signed this too. */
  checkFinal?(claim: FinalClaim, context: ProofContext): Promise<Finding>;
}

/** What a proof shows when it passes, and what rests on the issuer's word. */
export const PROVES: Record<ProofKind, string> = {
  EIP712: "made by the party's wallet",
  ERC1271: "made by the party's wallet",
  TWO_PHASE: "made by the party's wallet in two phases, which the issuer says were minutes apart",
  EMAIL_CODE: "made by a key whose holder, on the issuer's word, typed a code mailed to the party",
  PASSKEY: "made with a passkey that, on the issuer's word, was enrolled for the party's address",
  ACKNOWLEDGEMENT: "acknowledged, on the issuer's word, by a member who was signed in",
  UNKNOWN: "of a type that this verifier does not know",
};
