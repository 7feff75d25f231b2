import { Checks } from "../document/Checks";
import { Seal } from "../document/Seal";
import { Button } from "../ui/Button";
import type { Report } from "../verifier";
import { CHAINS } from "../wallets/chains";
import { DescribedDocument, DescribedReceipt } from "./Described";
import { useVerifyTexts } from "./texts";

interface Props {
  report: Report;
  nodeGiven: boolean;
  onPickNode(url: string): void;
}

export function ReportView({ report, nodeGiven, onPickNode }: Props) {
  const { verify: t } = useVerifyTexts();
  const { verdict, checks, document, receipt, receipts } = report;
  const statements = [receipt, ...(receipts ?? [])].filter((it) => it !== null && it !== undefined);
  // A signer may have sealed twice, in their own name and in the organisation's.
  const bySigner = new Map(statements.map((it) => [JSON.stringify(it), it]));
  const alone = report.seals && checks.some(({ name, result }) => name === "file" && result === "SKIPPED");
  const chain = document && !nodeGiven && verdict === "UNKNOWN" ? CHAINS[document.domain.chainId] : undefined;
  const confirmed = verdict === "VALID";
  const issuerKnown = checks.some(({ name, result }) => name === "issuer" && result === "PASS");
  const byReader = receipt?.proof === "ACKNOWLEDGEMENT";
  return (
    <>
      <Seal verdict={verdict}>
        {receipt && <p>{(byReader ? t.readerReceipt : t.receipt).limits}</p>}
        {receipts && <p>{t.pdf.unseen}</p>}
        {alone && <p>{t.pdf.certificateAlone}</p>}
      </Seal>
      {chain && <Button onClick={() => onPickNode(chain.rpcUrl)}>{t.publicNode(chain.name)}</Button>}
      {document && <DescribedDocument document={document} confirmed={confirmed} issuerKnown={issuerKnown} />}
      {[...bySigner].map(([key, it]) => (
        <DescribedReceipt key={key} receipt={it} confirmed={confirmed} />
      ))}
      <h2>{t.whatWasChecked}</h2>
      <Checks checks={checks} round={byReader || document?.kind === "ACKNOWLEDGEMENT"} />
    </>
  );
}
