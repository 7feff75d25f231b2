import { useEffect, useRef } from "react";
import { Checks } from "../document/Checks";
import { Seal } from "../document/Seal";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import type { Report } from "../verifier";
import { CHAINS } from "../wallets/chains";
import { DescribedDocument, DescribedReceipt } from "./Described";

interface Props {
  report: Report;
  nodeGiven: boolean;
  onPickNode(url: string): void;
}

export function ReportView({ report: { verdict, checks, document, receipt }, nodeGiven, onPickNode }: Props) {
  const { verify: t } = useTexts();
  const section = useRef<HTMLElement>(null);
  useEffect(() => section.current?.focus(), []);
  const chain = document && !nodeGiven && verdict === "UNKNOWN" ? CHAINS[document.domain.chainId] : undefined;
  const confirmed = verdict === "VALID";
  return (
    <section ref={section} tabIndex={-1} aria-label={t.result} className="card stack">
      <Seal verdict={verdict}>{receipt && <p>{t.receipt.limits}</p>}</Seal>
      {chain && <Button onClick={() => onPickNode(chain.rpcUrl)}>{t.publicNode(chain.name)}</Button>}
      {document && <DescribedDocument document={document} confirmed={confirmed} />}
      {receipt && <DescribedReceipt receipt={receipt} confirmed={confirmed} />}
      <h2>{t.whatWasChecked}</h2>
      <Checks checks={checks} round={document?.kind === "ACKNOWLEDGEMENT"} />
    </section>
  );
}
