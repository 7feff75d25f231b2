import { useEffect, useState } from "react";
import { Link, useLocation } from "wouter";
import { useTexts } from "../i18n";
import { Message } from "../ui/Message";
import { Pending } from "../ui/Pending";
import { forgetSession } from "./session";

/** What the OIDC library adds to an issuer's refusal. */
type Refusal = { state?: unknown; error?: string };

const ownPage = (path: unknown) => (typeof path === "string" && /^\/(?![/\\])/.test(path) ? path : "/");

/** Where the OIDC issuer sends a person back to. */
export function SignedInPage() {
  const { oidc: t } = useTexts().home;
  const [, navigate] = useLocation();
  const [refusal, setRefusal] = useState<Refusal>();
  useEffect(() => {
    const url = location.href;
    import("./oidc")
      .then(({ finishSignIn }) => finishSignIn(url))
      .then((returnTo) => {
        forgetSession();
        navigate(ownPage(returnTo), { replace: true });
      }, setRefusal);
  }, [navigate]);
  if (!refusal) return <Pending />;
  const again = (
    <Link className="button primary" href={ownPage(refusal.state)} replace>
      {t.again}
    </Link>
  );
  return (
    <Message title={t.failed} actions={again}>
      {refusal.error ? t.refused(refusal.error) : t.broke}
    </Message>
  );
}
