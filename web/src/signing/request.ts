import type { CompanyPath, Rubrica, Signer, SignerPath } from "../client";
import type { DocumentState } from "../document/useDocument";

/** One person's request to sign, as every part of the signing page sees it. */
export interface SigningRequest extends DocumentState {
  api: Rubrica;
  path: SignerPath;
  signer: Signer;
  refresh(): Promise<unknown>;
}

/** Self-service documents belong to the nil company. */
export const isSelfService = ({ companyId }: CompanyPath) => companyId === "00000000-0000-0000-0000-000000000000";

/** One person may sign in several roles. Those who sign by mail have no id, and see only their own address. */
export const samePerson = (one: Signer, other: Signer) =>
  one.id === other.id || (one.userId ? one.userId === other.userId : Boolean(one.email) && one.email === other.email);

export type Stage = "open" | "signed" | "declined" | "expired" | "cancelled" | "preparing" | "queued";

export function stageOf({ document, signer }: Pick<SigningRequest, "document" | "signer">): Stage {
  if (document.status === "CANCELLED") return "cancelled";
  if (signer.status === "SIGNED") return "signed";
  if (signer.status === "DECLINED") return "declined";
  if (signer.expired) return "expired";
  if (signer.queued) return "queued";
  return document.status === "DRAFT" ? "preparing" : "open";
}
