import useSWR from "swr";
import type { Schema } from "../client";
import { useProfileTexts } from "../i18n/profile";
import { identityProvider } from "../session/session";
import { useStanding } from "../standing/Lookup";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { useTask } from "../ui/useTask";
import { type ProfileActions, X } from "./contract";
import { identityToken, linksOf } from "./identity";
import { Publish } from "./Publish";

interface Props {
  standing: Schema<"Standing">;
  actions: ProfileActions;
  refresh(): Promise<unknown>;
}

/** The accounts of the person's sign-in that a profile can take. */
export function Links({ standing, actions, refresh }: Props) {
  const { profile: t } = useProfileTexts();
  const links = useSWR("links", async () => {
    const token = await identityToken();
    return token ? linksOf(token) : {};
  });
  const smart = useStanding(links.data?.smartWallet);
  const leaving = useTask();
  if (!links.data) return <Pending query={links} />;

  const { xAccount, xName, smartWallet } = links.data;
  const linked = standing.attestations.some(({ service, account }) => service === X && account === xAccount);
  const holder = smart.data?.profileId;
  return (
    <>
      <section className="card stack tight">
        <h2>{t.x.title}</h2>
        {linked ? <Notice tone="good">{t.x.linked}</Notice> : <p className="muted">{t.x.text}</p>}
        {xAccount && !linked && (
          <Publish
            label={t.x.link}
            warning={t.x.warning(xName ? `@${xName} (${xAccount})` : xAccount)}
            act={() => actions.linkX().finally(refresh)}
          />
        )}
        {!xAccount && (
          <div>
            <Button busy={leaving.busy} onClick={() => leaving.run(async () => (await identityProvider()).linkX?.())}>
              {t.x.connect}
            </Button>
          </div>
        )}
        <Failure error={leaving.error} />
      </section>
      <section className="card stack tight">
        <h2>{t.smart.title}</h2>
        {smartWallet ? <code>{smartWallet}</code> : <p className="muted">{t.smart.none}</p>}
        {smartWallet && !smart.data && <Pending query={smart} />}
        {holder &&
          (holder === standing.profileId ? (
            <Notice tone="good">{t.smart.added}</Notice>
          ) : (
            <Notice tone="plain">{t.smart.taken}</Notice>
          ))}
        {holder === null && (
          <Publish
            label={t.smart.add}
            warning={t.smart.warning}
            act={() => actions.addSmartWallet().finally(() => smart.mutate())}
          />
        )}
      </section>
    </>
  );
}
