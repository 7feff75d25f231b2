import { Offered } from "../chain/Offered";
import { useFeatures } from "../guest/useFeatures";
import { useProfileTexts } from "../i18n/profile";
import { SessionGate } from "../session/SessionGate";
import { account } from "../session/session";
import { Lookup, useStanding } from "../standing/Lookup";
import { StandingView } from "../standing/StandingView";
import { code, Facts } from "../ui/Facts";
import { Heading } from "../ui/Heading";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { profileActions } from "./contract";
import { Dispute } from "./Dispute";
import { Links } from "./Links";
import { Publish } from "./Publish";

function Profile({ contract, wallet }: { contract: string; wallet: string }) {
  const { profile: t, details } = useProfileTexts();
  const query = useStanding(wallet);
  const standing = query.data;
  if (!standing) return <Pending query={query} />;

  const [actions, refresh] = [profileActions(contract, wallet), () => query.mutate()];
  const usable = !standing.reportedStolenAt;
  return (
    <>
      <section className="card lead stack tight">
        <Facts of={[[details.yourWallet, code(wallet)]]} />
        <StandingView standing={standing} />
        {usable && !standing.profileId && (
          <Publish label={t.create} warning={t.createWarning} act={() => actions.create().finally(refresh)} />
        )}
      </section>
      {usable && standing.profileId && (
        <>
          <Links standing={standing} actions={actions} refresh={refresh} />
          <Dispute actions={actions} />
        </>
      )}
    </>
  );
}

export default function ProfilePage() {
  const { profile: t, footer } = useProfileTexts();
  const contract = useFeatures().data?.profiles;
  // Only a wallet that the sign-in vouches for is given authorisations.
  const wallet = account.use()?.wallets[0];
  return (
    <Offered by={["profiles"]}>
      <SessionGate reason={t.signInReason}>
        <div className="medium stack">
          <Heading>{footer.profile}</Heading>
          <p className="muted">{t.intro}</p>
          {contract && wallet ? (
            <Profile contract={contract} wallet={wallet} />
          ) : (
            <Notice tone="warn">{t.noWallet}</Notice>
          )}
          <section className="card stack tight">
            <h2>{footer.lookUp}</h2>
            <Lookup />
          </section>
        </div>
      </SessionGate>
    </Offered>
  );
}
