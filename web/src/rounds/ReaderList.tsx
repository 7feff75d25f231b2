import { useEffect, useState } from "react";
import { useCompany } from "../admin/company";
import type { Managed } from "../admin/document/managed";
import { Erase, Remind, Remove } from "../admin/document/PartyActions";
import { PendingList } from "../admin/PendingList";
import { matching } from "../admin/people/search";
import { useEveryItem } from "../admin/useEveryItem";
import { usePages } from "../admin/usePages";
import type { Schema } from "../client";
import { save } from "../document/Download";
import { useCompanyTexts } from "../i18n/company";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { Options } from "../ui/Field";
import { Notice, Tag } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { Time } from "../ui/Time";
import { useFirst } from "../ui/useFirst";
import { useTask } from "../ui/useTask";

const PAGE = 50;

interface RowProps {
  reader: Schema<"Reader">;
  managed: Managed;
  onDone(message: string): void;
}

function ReaderRow({ reader, managed, onDone }: RowProps) {
  const { rounds: t, erased } = useCompanyTexts();
  const { may } = useCompany();
  const party = { managed, signerId: reader.id, name: reader.name ?? erased };
  const awaited = managed.editable && reader.status === "PENDING";
  return (
    <li>
      <div className="grow">
        <strong>{party.name}</strong>
        <small>{[reader.email, !reader.expected && t.unexpected].filter(Boolean).join(" · ")}</small>
        {reader.acknowledgedAt && (
          <small>
            <Time value={reader.acknowledgedAt} />
          </small>
        )}
        <div className="row actions">
          {awaited && reader.name && <Remind {...party} onDone={onDone} />}
          {awaited && <Remove {...party} />}
          {may.administer && reader.name && <Erase {...party} />}
        </div>
      </div>
      <Tag tone={reader.status === "ACKNOWLEDGED" ? "good" : "plain"}>{t.states[reader.status]}</Tag>
    </li>
  );
}

type ListProps = Omit<RowProps, "reader"> & { status: Schema<"ReaderStatus"> | undefined };

function Rows({ readers, more, ...row }: Omit<RowProps, "reader"> & { readers?: Schema<"Reader">[]; more?(): void }) {
  const { rounds: t, showMore } = useCompanyTexts();
  return (
    <>
      {readers?.length === 0 && !more && <p className="muted">{t.nobody}</p>}
      <ul className="rows" aria-label={t.readers}>
        {readers?.map((reader) => (
          <ReaderRow key={reader.id} reader={reader} {...row} />
        ))}
      </ul>
      {more && <Button onClick={more}>{showMore}</Button>}
    </>
  );
}

/** The API has no search, so this reads every reader: when a search begins, and after an action on one of its rows. */
function Found({ managed, status, search, onDone }: ListProps & { search: string }) {
  const { api, path } = managed;
  const list = useEveryItem(["every reader", path], (paging) => api.rounds.readers(path, paging));
  const inState = list.query.data?.filter((reader) => !status || reader.status === status);
  const { shown, more } = useFirst(matching(inState ?? [], search), PAGE);
  function refresh() {
    list.query.mutate();
    return managed.refresh();
  }
  return (
    <>
      <PendingList {...list} />
      <Rows readers={inState && shown} more={more} managed={{ ...managed, refresh }} onDone={onDone} />
    </>
  );
}

function Paged({ managed, status, onDone }: ListProps) {
  const { api, path, document } = managed;
  const { query, items, more } = usePages(["readers", path, status], (paging) =>
    api.rounds.readers(path, { ...paging, status }),
  );
  const { mutate } = query;
  // biome-ignore lint/correctness/useExhaustiveDependencies: every change to a reader changes the document
  useEffect(() => void mutate(), [mutate, document.updatedAt, document.signed, document.totalSigners]);
  return (
    <>
      {!items && <Pending query={query} />}
      <Rows readers={items} more={more} managed={managed} onDone={onDone} />
    </>
  );
}

export function ReaderList({ managed }: { managed: Managed }) {
  const { rounds: t, admin } = useCompanyTexts();
  const { api, path, document } = managed;
  const [status, setStatus] = useState<Schema<"ReaderStatus">>();
  const [search, setSearch] = useState("");
  const [done, setDone] = useState<string>();
  const exporting = useTask();
  const { expected = 0, others = 0 } = document.round ?? {};
  const list = { managed, status, onDone: setDone };
  return (
    <section className="card stack tight">
      <div className="page-head">
        <h2>{t.readers}</h2>
        <div className="row">
          <select
            aria-label={t.filter}
            onChange={({ target }) => setStatus((target.value || undefined) as typeof status)}
          >
            <Options of={{ "": t.anyState, ...t.states }} />
          </select>
          <Button
            icon="download"
            busy={exporting.busy}
            onClick={() => exporting.run(async () => save(await api.rounds.export(path)))}
          >
            {t.export}
          </Button>
        </div>
      </div>
      <Failure error={exporting.error} />
      {done && managed.editable && <Notice tone="good">{done}</Notice>}
      {(expected + others > PAGE || search) && (
        <input
          type="search"
          aria-label={t.search}
          placeholder={admin.picker.search}
          onChange={({ target }) => setSearch(target.value.trim())}
        />
      )}
      {search ? <Found {...list} search={search} /> : <Paged {...list} />}
    </section>
  );
}
