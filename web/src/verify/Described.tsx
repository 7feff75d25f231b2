import type { ReactNode } from "react";
import { named } from "../i18n";
import { code, Facts } from "../ui/Facts";
import { Time } from "../ui/Time";
import type { ReportedDocument, Statement } from "../verifier";
import { chainName } from "../wallets/chains";
import { People } from "./People";
import { useVerifyTexts } from "./texts";

interface FrameProps {
  title: string;
  confirmed: boolean;
  selfService: boolean;
  children: ReactNode;
}

function Frame({ title, confirmed, selfService, children }: FrameProps) {
  const { verify: t } = useVerifyTexts();
  return (
    <div className="stack tight">
      {!confirmed && <p className="muted">{t.unconfirmed}</p>}
      <h2>{title}</h2>
      {selfService && <p>{t.selfService}</p>}
      {children}
    </div>
  );
}

interface DocumentProps {
  document: ReportedDocument;
  confirmed: boolean;
  issuerKnown: boolean;
}

export function DescribedDocument({ document, confirmed, issuerKnown }: DocumentProps) {
  const t = useVerifyTexts();
  const { signers, selfService } = document;
  const acknowledged = signers.filter(({ status }) => status === "SIGNED").length;
  return (
    <Frame title={document.title ?? t.erased} confirmed={confirmed} selfService={selfService}>
      <Facts
        of={[
          [t.verify.sentBy, !selfService && document.companyName],
          [t.verify.recordedAt, document.anchoredAt && <Time key="anchored" value={document.anchoredAt} />],
          [t.details.network, chainName(document.domain.chainId)],
          [t.details.hash, code(document.documentHash)],
        ]}
      />
      {document.kind === "ACKNOWLEDGEMENT" && (
        <>
          <h3>{t.verify.readers.progress(acknowledged, signers.length)}</h3>
          <p className="muted">{t.verify.proves.ACKNOWLEDGEMENT}</p>
        </>
      )}
      <People people={signers} confirmed={confirmed} issuerKnown={issuerKnown} />
    </Frame>
  );
}

export function DescribedReceipt({ receipt, confirmed }: { receipt: Statement; confirmed: boolean }) {
  const t = useVerifyTexts();
  const byReader = receipt.proof === "ACKNOWLEDGEMENT";
  const labels = { ...t.verify.receipt, ...(byReader && t.verify.readerReceipt) };
  const name = receipt.signerName ?? t.verify.nameAbsent;
  return (
    <Frame title={labels.title} confirmed={confirmed} selfService={receipt.selfService}>
      <Facts
        of={[
          [labels.signer, byReader ? name : `${name} · ${named(t.signerRoles, receipt.role)}`],
          [labels.email, receipt.email],
          [labels.signedAt, <Time key="signed" value={receipt.signedAt} />],
          [labels.method, t.proofs[receipt.proof]],
          [t.signingMethods.WALLET, code(receipt.walletAddress)],
          [t.verify.sentBy, !receipt.selfService && receipt.companyName],
          [labels.documentId, code(receipt.documentId)],
          [t.details.hash, code(receipt.documentHash)],
        ]}
      />
      {confirmed && <p className="muted">{t.verify.proves[receipt.proof]}</p>}
    </Frame>
  );
}
