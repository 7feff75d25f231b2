import { SignerTag } from "../document/SignerTag";
import { named } from "../i18n";
import { code } from "../ui/Facts";
import { Tag } from "../ui/Notice";
import type { ReportedSigner } from "../verifier";
import { Standing, saysAnything } from "./Standing";
import { useVerifyTexts } from "./texts";

interface Props {
  signer: ReportedSigner;
  confirmed: boolean;
}

const joined = (...parts: unknown[]) => parts.filter(Boolean).join(" · ");

function Status({ signer, confirmed }: Props) {
  const { verify: t } = useVerifyTexts();
  if (signer.result && signer.result !== "PASS") {
    return <Tag tone={signer.result === "FAIL" ? "bad" : "warn"}>{t.outcomes[signer.result]}</Tag>;
  }
  // A sound signature proves a key. The name beside it is only as good as the whole evidence.
  if (signer.status === "SIGNED" && !confirmed) return <Tag tone="warn">{t.signedUnconfirmed}</Tag>;
  if (signer.proof === "ACKNOWLEDGEMENT") return <Tag tone="good">{t.readers.acknowledged}</Tag>;
  return <SignerTag signer={{ status: signer.status }} />;
}

function Method({ signer, confirmed }: Props) {
  const t = useVerifyTexts();
  const { proof, walletBinding: binding } = signer;
  const explained = proof && (signer.result === "PASS" || proof === "UNKNOWN");
  const notes = joined(
    binding && (confirmed || binding !== "IDP_VERIFIED") && named(t.bindings, binding),
    signer.walletReplaced && t.verify.walletReplaced,
    signer.addressReplaced && t.addressReplaced,
    signer.order !== null && t.verify.group(signer.order),
  );
  return (
    <>
      <small>
        <b>{proof ? t.proofs[proof] : t.signingMethods[signer.method]}</b>
        {explained && `: ${t.verify.proves[proof]}`}
      </small>
      {signer.walletAddress && <small>{code(signer.walletAddress)}</small>}
      {signer.finalHash && (
        <small>
          {t.verify.finalHash} {code(signer.finalHash)}
        </small>
      )}
      {notes && <small>{notes}</small>}
    </>
  );
}

export function SignerLine({ signer, confirmed, issuerKnown }: Props & { issuerKnown: boolean }) {
  const t = useVerifyTexts();
  // Readers share one method and role, which the round's heading explains.
  const signs = signer.method !== "SIGN_IN";
  return (
    <li>
      <span className="grow">
        <strong>{signer.signerName ?? t.verify.nameAbsent}</strong>
        <small>
          {joined(signs && named(t.signerRoles, signer.role), signer.signedAt && t.moment(signer.signedAt))}
        </small>
        {signs && <Method signer={signer} confirmed={confirmed} />}
      </span>
      <Status signer={signer} confirmed={confirmed} />
      {signer.signedAt && saysAnything(signer.standing) && (
        <Standing standing={signer.standing} signedAt={signer.signedAt} confirmed={issuerKnown} />
      )}
    </li>
  );
}
