import { useState } from "react";
import useSWR, { useSWRConfig } from "swr";
import { everyItem, type Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { ME } from "../../session/SessionGate";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { Checkbox } from "../../ui/Field";
import { Heading } from "../../ui/Heading";
import { Notice, Tag } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { useFirst } from "../../ui/useFirst";
import { useCompany } from "../company";
import { MemberImport } from "../import/MemberImport";
import { matching } from "../people/search";
import { MemberDialog } from "./MemberDialog";

const PAGE = 100;

function MemberRow({ member, refresh }: { member: Schema<"Member">; refresh(): Promise<unknown> }) {
  const { directory: t, memberRoles, bindings } = useCompanyTexts();
  const { api, path } = useCompany();
  const { userId, name, email, role, walletAddress, verifiedWallets } = member;
  const remove = (erase: boolean) => api.members[erase ? "erase" : "remove"]({ ...path, userId }).finally(refresh);
  return (
    <li>
      <div className="grow">
        <strong>{name}</strong>
        <small>{email}</small>
        <small>
          {walletAddress ? (
            <>
              <code>{walletAddress}</code> ·{" "}
              {verifiedWallets.includes(walletAddress) ? bindings.IDP_VERIFIED : bindings.ADMIN_ASSERTED}
            </>
          ) : (
            t.noWallet(location.host)
          )}
        </small>
        <div className="row actions">
          <MemberDialog member={member} refresh={refresh} />
          <DialogButton
            label={t.remove}
            button={{ look: "quiet", "aria-label": `${t.remove}: ${name}` }}
            title={t.removeTitle(name)}
            submit={t.remove}
            onSubmit={({ erase }) => remove(Boolean(erase))}
          >
            <p className="muted">{t.removeText}</p>
            <Checkbox name="erase" label={t.erase} hint={t.eraseHint} />
          </DialogButton>
        </div>
      </div>
      <Tag tone="plain">{memberRoles[role]}</Tag>
    </li>
  );
}

export function MembersPage() {
  const { directory: t, admin, showMore } = useCompanyTexts();
  const { api, path } = useCompany();
  const { mutate } = useSWRConfig();
  const query = useSWR(["members", path], () => everyItem((paging) => api.members.list(path, paging)));
  // An admin may have changed their own place.
  const refresh = () => Promise.all([query.mutate(), mutate(ME)]);
  const [imported, setImported] = useState<Schema<"ImportReport">>();
  const [search, setSearch] = useState("");
  const searchable = (query.data?.length ?? 0) > PAGE;
  const found = matching(query.data ?? [], searchable ? search : "").toSorted((one, other) =>
    one.name.localeCompare(other.name),
  );
  const { shown, more } = useFirst(found, PAGE);
  async function onImported(report: Schema<"ImportReport">) {
    setImported(report);
    await refresh();
  }
  return (
    <div className="stack">
      <header className="page-head">
        <Heading>{t.members}</Heading>
        <div className="row">
          <MemberImport onDone={onImported} />
          <MemberDialog refresh={refresh} />
        </div>
      </header>
      {imported && <Notice tone="good">{t.sheet.imported(imported.added, imported.updated)}</Notice>}
      {searchable && (
        <input
          type="search"
          aria-label={admin.picker.search}
          placeholder={admin.picker.search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="card flush">
        {!query.data && <Pending query={query} />}
        <ul className="rows">
          {shown.map((member) => (
            <MemberRow key={member.userId} member={member} refresh={refresh} />
          ))}
        </ul>
      </div>
      {more && <Button onClick={more}>{showMore}</Button>}
    </div>
  );
}
