import { Link } from "wouter";
import type { Schema, Signer } from "../../client";
import { SignerTag } from "../../document/SignerTag";
import { named } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { routes } from "../../routes";
import { StandingView } from "../../standing/StandingView";
import { Notice } from "../../ui/Notice";
import { Time } from "../../ui/Time";
import { useCompany } from "../company";
import { canBeReminded, isLost, isOpen, type Managed } from "./managed";
import { Erase, Remind, Remove, Resend } from "./PartyActions";

interface Props {
  signer: Signer;
  managed: Managed;
  onDone(message: string): void;
}

function Actions({ signer, managed, onDone }: Props) {
  const { erased } = useCompanyTexts();
  const { may } = useCompany();
  const { document, editable } = managed;
  const party = { managed, signerId: signer.id, name: signer.signerName ?? erased };
  const unsigned = editable && signer.status !== "SIGNED";
  // An erased member's name comes back from the directory. Nothing knows anyone else's.
  const reachable = !isLost(signer, document) && (signer.signerName !== null || signer.method === "WALLET");
  return (
    <>
      {editable && canBeReminded(signer) && <Remind {...party} onDone={onDone} />}
      {unsigned && reachable && <Resend {...party} signer={signer} onDone={onDone} />}
      {unsigned && document.signed === 0 && <Remove {...party} />}
      {may.administer && signer.signerName !== null && <Erase {...party} unsigned={unsigned} />}
    </>
  );
}

export function SignerRow(props: Props & { standing?: Schema<"Standing"> | null }) {
  const { signer, managed, standing } = props;
  const t = useCompanyTexts();
  const { place } = useCompany();
  const answeredAt = signer.signedAt ?? signer.declinedAt;
  const lost = isLost(signer, managed.document);
  const pending = signer.status === "PENDING" && !lost && managed.document.status !== "CANCELLED";
  const waiting = pending && !signer.queued;
  const stolen = signer.walletStolen && signer.status !== "SIGNED" && isOpen(managed.document);
  const delivery = waiting ? signer.delivery?.status : undefined;
  const terms = [
    t.signerRoles[signer.role],
    signer.email,
    named(t.admin.methods, signer.method),
    signer.order && t.admin.signers.group(signer.order),
  ];
  return (
    <li>
      <div className="grow">
        <strong>{signer.signerName ?? t.erased}</strong>
        <small>{terms.filter(Boolean).join(" · ")}</small>
        <small>
          {answeredAt && <Time value={answeredAt} />}
          {signer.proof && ` · ${named(t.admin.proofs, signer.proof)}`}
          {signer.walletBinding && signer.walletBinding !== "NONE" && ` · ${t.bindings[signer.walletBinding]}`}
          {delivery && (
            <span className={delivery === "BOUNCED" || delivery === "FAILED" ? "alarming" : undefined}>
              {t.admin.deliveries[delivery]} ·{" "}
            </span>
          )}
          {waiting && signer.expiresAt && t.admin.signers.deadline(t.moment(signer.expiresAt))}
          {pending && signer.queued && t.admin.signers.queuedText}
        </small>
        {waiting && signer.intent?.documentHash === managed.document.documentHash && (
          <small>{t.admin.signers.intent(t.moment(signer.intent.closesAt))}</small>
        )}
        {stolen && (
          <Notice tone="warn" title={t.admin.signers.stolen}>
            {t.admin.signers.stolenText}
          </Notice>
        )}
        {signer.walletStolen && signer.status === "SIGNED" && (
          <Notice tone="bad" title={t.admin.signers.signedStolen}>
            {!managed.document.supersededBy && t.admin.signers.signedStolenText}
          </Notice>
        )}
        {standing && !stolen && <StandingView standing={standing} signedAt={signer.signedAt} />}
        {signer.declineReason && <blockquote>{signer.declineReason}</blockquote>}
        <div className="row actions">
          {waiting && !signer.expired && signer.userId === place.userId && (
            <Link className="button quiet" href={routes.sign({ ...managed.path, signerId: signer.id })}>
              {t.home.review}
            </Link>
          )}
          <Actions {...props} />
        </div>
      </div>
      <SignerTag signer={signer} />
    </li>
  );
}
