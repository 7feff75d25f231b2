import { Link } from "wouter";
import { config } from "../config";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { Field } from "../ui/Field";
import { Form } from "../ui/Form";
import { Heading } from "../ui/Heading";
import { useTask } from "../ui/useTask";
import { useIssuer } from "./features";
import { canSignIn, signIn } from "./session";

function WithIssuer() {
  const { oidc: t } = useTexts().home;
  const task = useTask();
  const start = async () => (await import("./oidc")).startSignIn(location.pathname + location.search);
  return (
    <>
      <Button look={canSignIn() ? "plain" : "primary"} busy={task.busy} onClick={() => task.run(start)}>
        {t.signIn}
      </Button>
      <Failure error={task.error} />
    </>
  );
}

export function SignIn({ reason }: { reason?: string }) {
  const { session: t } = useTexts();
  const issuer = useIssuer();
  const practice = !config.privyAppId;
  return (
    <div className="narrow stack">
      <section className="card lead stack">
        <Heading>{t.title}</Heading>
        <p className="muted">{reason ?? t.intro}</p>
        {canSignIn() && (
          <Form submit={t.signIn} wide onSubmit={(values) => signIn(values.email)}>
            {practice && <Field label={t.email} hint={t.practiceHint} name="email" type="email" required />}
          </Form>
        )}
        {issuer.data && <WithIssuer />}
      </section>
      <p className="muted small centered">
        {t.haveEvidence} <Link href="/verify">{t.verifyLink}</Link>
      </p>
    </div>
  );
}
