import { useState } from "react";
import { useSWRConfig } from "swr";
import { useLocation } from "wouter";
import { apiWith } from "../api";
import { locale, useTexts } from "../i18n";
import { operatorToken } from "../local/dev";
import { routes } from "../routes";
import { ME, useMe } from "../session/SessionGate";
import { account, claimIdentity, session, sessionApi } from "../session/session";
import { DialogButton } from "../ui/DialogButton";
import { Field } from "../ui/Field";
import type { Values } from "../ui/Form";
import { Notice } from "../ui/Notice";

/** For an operator. The local stack lets anyone borrow its operator. */
export function NewCompany() {
  const { newCompany: t } = useTexts().home;
  const { operator, subject, memberships } = useMe();
  const ownEmail = account.use()?.email ?? "";
  const { mutate } = useSWRConfig();
  const [, navigate] = useLocation();
  const [handedTo, setHandedTo] = useState<string>();

  async function create({ company = "", name = "", email = "" }: Values) {
    const own = email.toLowerCase() === ownEmail.toLowerCase();
    const api = operator ? sessionApi() : apiWith(operatorToken);
    const admin = { name, email, subject: own ? subject : undefined, locale: own ? locale.get() : undefined };
    const { id } = await api.companies.create({ name: company, admin });
    if (!own) return setHandedTo(email);
    await mutate(ME, claimIdentity(await session()), { revalidate: false });
    navigate(routes.company({ companyId: id }));
  }

  return (
    <>
      {handedTo && <Notice tone="good">{t.handedTo(handedTo)}</Notice>}
      <div className="row">
        <DialogButton
          label={t.open}
          button={{ look: memberships.length > 0 ? "plain" : "primary", icon: "plus" }}
          title={t.open}
          submit={t.create}
          onSubmit={create}
        >
          <Field label={t.name} name="company" required />
          <Field label={t.adminName} name="name" required defaultValue={memberships[0]?.name} />
          <Field label={t.adminEmail} name="email" type="email" required defaultValue={ownEmail} />
        </DialogButton>
      </div>
    </>
  );
}
