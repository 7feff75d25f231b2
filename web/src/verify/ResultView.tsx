import { useEffect, useRef } from "react";
import { Notice } from "../ui/Notice";
import { PdfSignatures } from "./PdfSignatures";
import { ReportView } from "./ReportView";
import type { Result } from "./run";
import { useVerifyTexts } from "./texts";

interface Props {
  result: Result;
  /** The hash in the link that led here. */
  linkedHash: string | undefined;
  nodeGiven: boolean;
  onPickNode(url: string): void;
}

export function ResultView({ result, linkedHash, ...node }: Props) {
  const { verify: t } = useVerifyTexts();
  const { report, unreadable, signatures = [], pdfName = "" } = result;
  const section = useRef<HTMLElement>(null);
  useEffect(() => section.current?.focus(), []);
  if (unreadable) {
    return (
      <Notice tone="bad" title={t.unreadable}>
        {t.unreadableHint} <small lang="en">{unreadable}</small>
      </Notice>
    );
  }
  if (!report && signatures.length === 0) {
    return (
      <Notice tone="warn" title={t.pdf.nothing}>
        {t.pdf.nothingHint}
      </Notice>
    );
  }
  const described = [report?.document, report?.receipt, ...(report?.receipts ?? [])];
  const isAnother = linkedHash && described.some((it) => it && it.documentHash !== linkedHash);
  const sealedCopyGivenAsOriginal =
    signatures.at(-1)?.kind === "SEAL_OF_COMPLETION" &&
    report?.checks.some(({ name, result }) => name === "file" && result === "FAIL");
  return (
    <section ref={section} tabIndex={-1} aria-label={t.result} className="card stack">
      {isAnother && <Notice tone="bad">{t.lookup.other}</Notice>}
      {sealedCopyGivenAsOriginal && !report?.seals && <Notice tone="plain">{t.pdf.needsNoEvidence}</Notice>}
      {report ? <ReportView report={report} {...node} /> : <Notice tone="plain">{t.pdf.noSeal}</Notice>}
      {signatures.length > 0 && <PdfSignatures name={pdfName} signatures={signatures} />}
    </section>
  );
}
