import { useMemo, useState } from "react";
import { useSWRConfig } from "swr";
import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { ME } from "../../session/SessionGate";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { Checkbox } from "../../ui/Field";
import { Heading } from "../../ui/Heading";
import { Notice, Tag } from "../../ui/Notice";
import { useFirst } from "../../ui/useFirst";
import { useCompany } from "../company";
import { MemberImport } from "../import/MemberImport";
import { PendingList } from "../PendingList";
import { matching } from "../people/search";
import { useEveryItem } from "../useEveryItem";
import { MemberDialog } from "./MemberDialog";

const PAGE = 100;

type Member = Schema<"Member">;

/** Without `saved`, the member is gone. */
type OnChanged = (userId: string, saved?: Member) => Promise<unknown>;

function MemberRow({ member, onChanged, onFailed }: { member: Member; onChanged: OnChanged; onFailed(): void }) {
  const { directory: t, memberRoles, bindings } = useCompanyTexts();
  const { api, path } = useCompany();
  const { userId, name, email, role, walletAddress, verifiedWallets } = member;
  async function remove(erase: boolean) {
    try {
      await api.members[erase ? "erase" : "remove"]({ ...path, userId });
    } catch (error) {
      onFailed();
      throw error;
    }
    await onChanged(userId);
  }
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
          <MemberDialog member={member} onSaved={(saved) => onChanged(userId, saved)} />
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
  const list = useEveryItem(["members", path], (paging) => api.members.list(path, paging));
  const { query } = list;
  // Not waited for: the list says how far it has come. An admin may have changed their own place.
  const refresh = () => void Promise.all([query.mutate(), mutate(ME)]);
  const onChanged: OnChanged = (userId, saved) => {
    const changed = (members?: Member[]) => members?.filter((it) => it.userId !== userId).concat(saved ?? []);
    // A change to the cache discards a reading that is under way.
    return Promise.all([query.mutate(changed, { revalidate: !list.long || query.isValidating }), mutate(ME)]);
  };
  const [imported, setImported] = useState<Schema<"ImportReport">>();
  const [search, setSearch] = useState("");
  const searchable = (query.data?.length ?? 0) > PAGE;
  const sorted = useMemo(() => query.data?.toSorted((one, other) => one.name.localeCompare(other.name)), [query.data]);
  const found = matching(sorted ?? [], searchable ? search : "");
  const { shown, more } = useFirst(found, PAGE);
  function onImported(report: Schema<"ImportReport">) {
    setImported(report);
    refresh();
  }
  return (
    <div className="stack">
      <header className="page-head">
        <Heading>{t.members}</Heading>
        <div className="row">
          <MemberImport onDone={onImported} />
          <MemberDialog onSaved={(saved) => onChanged(saved.userId, saved)} />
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
        <PendingList {...list} />
        <ul className="rows">
          {shown.map((member) => (
            <MemberRow key={member.userId} member={member} onChanged={onChanged} onFailed={refresh} />
          ))}
        </ul>
      </div>
      {more && <Button onClick={more}>{showMore}</Button>}
    </div>
  );
}
