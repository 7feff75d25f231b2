import type { Schema } from "../client";
import { useStandingTexts } from "../i18n/standing";
import { Notice } from "../ui/Notice";

type Standing = Schema<"Standing">;

export const isBlank = ({ reportedStolenAt, profileId, disputeCount }: Standing) =>
  !reportedStolenAt && !profileId && disputeCount === 0;

/** What the chain says of a wallet. With nothing on record, it shows nothing. */
export function StandingView({ standing, signedAt }: { standing: Standing; signedAt?: string | null }) {
  const { standing: t, moment } = useStandingTexts();
  const { reportedStolenAt, profileId, attestations, disputes, disputeCount } = standing;
  return (
    <div className="stack tight standing">
      {reportedStolenAt && (
        <Notice tone="warn" title={t.stolen(moment(reportedStolenAt))}>
          {signedAt &&
            (Date.parse(reportedStolenAt) < Date.parse(signedAt) ? t.signedLater : t.signedAt)(moment(signedAt))}
        </Notice>
      )}
      {profileId && (
        <div className="small">
          {t.profile(profileId)}
          {attestations.map(({ service, account, at }) => (
            <small key={`${service} ${account}`}>{t.account(service, account, moment(at))}</small>
          ))}
        </div>
      )}
      {disputeCount > 0 && (
        <Notice tone="warn" title={t.disputes(disputeCount)}>
          {disputes.map(({ authorProfileId, amount, comment, at }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a dispute has no id, and two can be alike
            <blockquote key={index}>
              {comment}
              <small>{t.dispute(authorProfileId, amount, moment(at))}</small>
            </blockquote>
          ))}
          {disputeCount > disputes.length && t.newest(disputes.length)}
        </Notice>
      )}
    </div>
  );
}
