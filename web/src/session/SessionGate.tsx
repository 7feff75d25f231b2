import { createContext, type ReactNode, useContext } from "react";
import useSWR, { SWRConfig } from "swr";
import useSWRImmutable from "swr/immutable";
import type { Schema } from "../client";
import { useTexts } from "../i18n";
import { Message } from "../ui/Message";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { useIssuer } from "./features";
import { lapsed } from "./oidcState";
import { SignIn } from "./SignIn";
import { account, canSignIn, claimIdentity, loadAccount, session, sessionApi } from "./session";

const MeContext = createContext<Schema<"Me"> | null>(null);

/** The cache key of `useMe`, for whoever changes what it holds. */
export const ME = "me";

export function useMe(): Schema<"Me"> {
  const me = useContext(MeContext);
  if (!me) throw new Error("useMe needs a SessionGate");
  return me;
}

/** Shows its children to a person who is signed in, and the way in to anyone else. */
export function SessionGate({ reason, children }: { reason?: string; children: ReactNode }) {
  const t = useTexts();
  const loaded = useSWRImmutable("account", () => loadAccount().then(() => true), { revalidateOnMount: true });
  const issuer = useIssuer();
  const person = account.use();
  if (!canSignIn() && issuer.data === undefined) return <Pending query={issuer} />;
  if (!canSignIn() && !issuer.data) return <Message title={t.session.unavailable}>{t.session.useLink}</Message>;
  // An issuer's people can get in while Privy is down.
  if (person === undefined)
    return loaded.error && issuer.data ? <SignIn reason={reason} /> : <Pending query={loaded} />;
  if (person === null) return <SignIn reason={reason} />;
  return (
    // A cache for each person, so that the next one sees nothing of the last.
    <SWRConfig key={person.id} value={{ provider: () => new Map() }}>
      <Lapsed />
      <WithMe>{children}</WithMe>
    </SWRConfig>
  );
}

/** Signing in again means leaving the page, so it is done in another tab, whose session this one then shares. */
function Lapsed() {
  const { oidc: t } = useTexts().home;
  if (!lapsed.use()) return null;
  return (
    <div className="banner">
      <Notice tone="warn" title={t.lapsed}>
        <a href={location.pathname + location.search} target="_blank" rel="noreferrer">
          {t.inNewTab}
        </a>{" "}
        {t.thenReturn}
      </Notice>
    </div>
  );
}

function WithMe({ children }: { children: ReactNode }) {
  const claimed = useSWRImmutable("claim", async () => claimIdentity(await session()));
  const me = useSWR(claimed.data ? ME : null, () => sessionApi().me.get());
  const known = me.data ?? claimed.data;
  return known ? <MeContext value={known}>{children}</MeContext> : <Pending query={claimed} />;
}
