import type { Signer } from "../client";
import { useTexts } from "../i18n";
import { Tag } from "../ui/Notice";

const TONES = {
  SIGNED: "good",
  PENDING: "plain",
  QUEUED: "plain",
  EXPIRED: "warn",
  DECLINED: "bad",
  REMOVED: "plain",
} as const;

export function SignerTag({ signer }: { signer: Pick<Signer, "status"> & { expired?: boolean; queued?: boolean } }) {
  const waiting = signer.queued ? "QUEUED" : signer.expired ? "EXPIRED" : "PENDING";
  const state = signer.status === "PENDING" ? waiting : signer.status;
  return <Tag tone={TONES[state]}>{useTexts().signerStates[state]}</Tag>;
}
