import type { RubricaDocument } from "../client";
import { useTexts } from "../i18n";
import { Notice } from "../ui/Notice";

/** Tells the sender what the upload showed, while another file can still be sent. */
export function NoSealNotice({ document: { sealability } }: { document: RubricaDocument }) {
  const { sealing: t } = useTexts();
  if (!sealability || sealability === "SEALABLE" || sealability === "HASH_ONLY") return null;
  return (
    <Notice tone="warn" title={t.noSeal.title}>
      {t.reasons[sealability]} {t.noSeal.text}
    </Notice>
  );
}
