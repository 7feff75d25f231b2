import { useState } from "react";
import useSWR from "swr";
import { everyItem, type Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { DialogButton } from "../../ui/DialogButton";
import { Field, Select } from "../../ui/Field";
import type { Values } from "../../ui/Form";
import { Heading } from "../../ui/Heading";
import { Tag } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { useCompany } from "../company";
import { FreshSecret } from "../FreshSecret";

export function KeysPage() {
  const { directory, memberRoles, moment } = useCompanyTexts();
  const t = directory.key;
  const { api, path } = useCompany();
  const query = useSWR(["keys", path], () => everyItem((paging) => api.apiKeys.list(path, paging)));
  const [fresh, setFresh] = useState<Schema<"ApiKey">>();

  async function create({ name = "", role, lastDay }: Values) {
    const expiresAt = lastDay && new Date(`${lastDay}T23:59:59`).toISOString();
    setFresh(await api.apiKeys.create(path, { name, role: role as Schema<"MemberRole">, expiresAt }));
    await query.mutate();
  }

  const { ADMIN, LEGAL, FINANCE } = memberRoles;
  return (
    <div className="stack">
      <header className="page-head">
        <div>
          <Heading>{directory.keys}</Heading>
          <p className="muted">{t.intro}</p>
        </div>
        <DialogButton
          label={t.add}
          button={{ look: "primary", icon: "plus" }}
          title={t.add}
          submit={t.create}
          onSubmit={create}
        >
          <Field label={directory.name} name="name" required autoComplete="off" />
          <Select label={directory.role} hint={directory.roleHint} name="role" options={{ LEGAL, FINANCE, ADMIN }} />
          <Field label={t.lastDay} name="lastDay" type="date" />
        </DialogButton>
      </header>
      {fresh?.key && query.data?.some(({ id }) => id === fresh.id) && (
        <FreshSecret title={t.shownOnce} secret={fresh.key} copyLabel={t.copy} />
      )}
      <div className="card flush">
        {!query.data && <Pending query={query} />}
        {query.data?.length === 0 && <p className="empty">{t.none}</p>}
        <ul className="rows">
          {query.data?.map(({ id, name, role, createdAt, expiresAt }) => (
            <li key={id}>
              <div className="grow">
                <strong>{name}</strong>
                <small>
                  {t.created(moment(createdAt))} · {expiresAt ? t.expires(moment(expiresAt)) : t.neverExpires}
                </small>
                <div className="row actions">
                  <DialogButton
                    label={t.revoke}
                    button={{ look: "quiet", "aria-label": `${t.revoke}: ${name}` }}
                    title={t.revokeTitle(name)}
                    submit={t.revoke}
                    onSubmit={() => api.apiKeys.remove({ ...path, keyId: id }).finally(() => query.mutate())}
                  >
                    <p className="muted">{t.revokeText}</p>
                  </DialogButton>
                </div>
              </div>
              <Tag tone="plain">{memberRoles[role]}</Tag>
            </li>
          ))}
        </ul>
      </div>
      <p className="muted small">
        {t.companyId} <code>{path.companyId}</code>
      </p>
    </div>
  );
}
