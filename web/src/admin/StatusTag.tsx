import type { RubricaDocument } from "../client";
import { useCompanyTexts } from "../i18n/company";
import { Tag } from "../ui/Notice";

const TONES = {
  DRAFT: "plain",
  GENERATED: "plain",
  PENDING_SIGNATURES: "warn",
  PARTIALLY_SIGNED: "warn",
  FULLY_SIGNED: "good",
  CLOSED: "good",
  CANCELLED: "plain",
} as const;

export function StatusTag({ document: { status, anchor, declined, round } }: { document: RubricaDocument }) {
  const { admin: t, rounds } = useCompanyTexts();
  if (anchor.status === "PENDING") return <Tag tone="warn">{t.anchoring}</Tag>;
  if (declined > 0 && status !== "CANCELLED") return <Tag tone="bad">{t.declined}</Tag>;
  const collecting = round && (status === "PENDING_SIGNATURES" || status === "PARTIALLY_SIGNED");
  return <Tag tone={TONES[status]}>{collecting ? rounds.collecting : t.statuses[status]}</Tag>;
}
