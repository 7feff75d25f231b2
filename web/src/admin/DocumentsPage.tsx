import { useState } from "react";
import { Link } from "wouter";
import type { Schema } from "../client";
import { useCompanyTexts } from "../i18n/company";
import { routes } from "../routes";
import { Button } from "../ui/Button";
import { Options } from "../ui/Field";
import { Heading } from "../ui/Heading";
import { Icon } from "../ui/Icon";
import { Pending } from "../ui/Pending";
import { Time } from "../ui/Time";
import { AuditExport } from "./AuditExport";
import { useCompany } from "./company";
import { StatusTag } from "./StatusTag";
import { usePages } from "./usePages";

export function DocumentsPage() {
  const { admin: t, rounds, signedCount, showMore } = useCompanyTexts();
  const { api, path, may } = useCompany();
  const [status, setStatus] = useState<Schema<"DocumentStatus">>();
  const { query, items, more } = usePages(["documents", path, status], (paging) =>
    api.documents.list(path, { ...paging, status }),
  );
  return (
    <div className="stack">
      <header className="page-head">
        <Heading>{t.documents}</Heading>
        <div className="row unbroken">
          <select
            className="grow"
            aria-label={t.status}
            onChange={({ target }) => setStatus((target.value || undefined) as typeof status)}
          >
            <Options of={{ "": t.anyStatus, ...t.statuses }} />
          </select>
          {may.manage && (
            <Link className="button primary" href={`${routes.company(path)}/new`}>
              <Icon name="plus" />
              {t.newDocument}
            </Link>
          )}
        </div>
      </header>
      <div className="card flush">
        {!items && <Pending query={query} />}
        {items?.length === 0 && !more && (
          <p className="empty">
            {status ? t.noneInStatus : t.noDocuments}{" "}
            {!status && may.administer && <Link href={`${routes.company(path)}/members`}>{t.addMembersFirst}</Link>}
          </p>
        )}
        <ul className="rows">
          {items?.map((document) => (
            <li key={document.id}>
              <span className="grow">
                <Link className="row-link" href={routes.document({ ...path, documentId: document.id })}>
                  {document.title}
                </Link>
                <small>
                  <Time value={document.createdAt} />
                  {document.totalSigners > 0 &&
                    ` · ${document.round ? rounds.progress(document.round) : signedCount(document.signed, document.totalSigners)}`}
                </small>
              </span>
              <StatusTag document={document} />
            </li>
          ))}
        </ul>
      </div>
      {more && <Button onClick={more}>{showMore}</Button>}
      {may.read && Boolean(items?.length) && (
        <div className="row end">
          <AuditExport />
        </div>
      )}
    </div>
  );
}
