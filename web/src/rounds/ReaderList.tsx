import { useEffect, useState } from "react";
import { useCompany } from "../admin/company";
import type { Managed } from "../admin/document/managed";
import { Erase, Remind, Remove } from "../admin/document/PartyActions";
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
import { useTask } from "../ui/useTask";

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

export function ReaderList({ managed }: { managed: Managed }) {
  const { rounds: t, showMore } = useCompanyTexts();
  const { api, path, document } = managed;
  const [status, setStatus] = useState<Schema<"ReaderStatus">>();
  const [done, setDone] = useState<string>();
  const exporting = useTask();
  const { query, items, more } = usePages(["readers", path, status], (paging) =>
    api.rounds.readers(path, { ...paging, status }),
  );
  const { mutate } = query;
  // biome-ignore lint/correctness/useExhaustiveDependencies: every change to a reader changes the document
  useEffect(() => void mutate(), [mutate, document.updatedAt, document.signed, document.totalSigners]);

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
      {!items && <Pending query={query} />}
      {items?.length === 0 && !more && <p className="muted">{t.nobody}</p>}
      <ul className="rows" aria-label={t.readers}>
        {items?.map((reader) => (
          <ReaderRow key={reader.id} reader={reader} managed={managed} onDone={setDone} />
        ))}
      </ul>
      {more && <Button onClick={more}>{showMore}</Button>}
    </section>
  );
}
