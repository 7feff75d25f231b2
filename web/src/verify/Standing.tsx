import { Notice } from "../ui/Notice";
import type { Standing as Said } from "../verifier";
import { useVerifyTexts } from "./texts";

interface Props {
  standing: Said;
  signedAt: string;
  /** The evidence names the contracts, so they are only as good as the evidence. */
  confirmed: boolean;
}

export const saysAnything = (standing: Said | null): standing is Said =>
  Boolean(standing && (standing.reportedStolenAt || standing.attestations.length > 0 || standing.disputeCount > 0));

function Theft({ signedAt, reportedAt }: { signedAt: string; reportedAt: string }) {
  const { verify, moment } = useVerifyTexts();
  const t = verify.standing[Date.parse(reportedAt) < Date.parse(signedAt) ? "stolenBefore" : "stolenAfter"];
  return (
    <Notice tone="warn" title={t.title}>
      {verify.standing.times(moment(signedAt), moment(reportedAt))} {t.text}
    </Notice>
  );
}

/** What the chain says of a signer's wallet today. */
export function Standing({ standing, signedAt, confirmed }: Props) {
  const { verify, moment } = useVerifyTexts();
  const t = verify.standing;
  const { reportedStolenAt, attestations, disputeCount, disputes } = standing;
  return (
    <div className="stack tight" style={{ width: "100%" }}>
      {reportedStolenAt && <Theft signedAt={signedAt} reportedAt={reportedStolenAt} />}
      {(attestations.length > 0 || disputeCount > 0) && (
        <div>
          {attestations.map(({ service, account, at }) => (
            <small key={`${service} ${account}`}>
              <b>{t.account}</b> <bdi>{service}</bdi> · <bdi>{account}</bdi> · {moment(at)}
            </small>
          ))}
          {disputeCount > 0 && (
            <small>
              <b>{t.disputes(disputeCount)}</b> {disputeCount > disputes.length && t.newest(disputes.length)}
            </small>
          )}
          {disputes.map(({ authorProfileId, comment, at }, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: two disputes can be alike in everything.
            <small key={place}>
              {t.disputedBy(authorProfileId, moment(at))}{" "}
              <q>
                <bdi>{comment}</bdi>
              </q>
            </small>
          ))}
          <small>{t.claims}</small>
        </div>
      )}
      {!confirmed && <small>{t.unconfirmed}</small>}
    </div>
  );
}
