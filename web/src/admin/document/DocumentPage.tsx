import { Link, Redirect } from "wouter";
import { Badge } from "../../document/Badge";
import { Downloads } from "../../document/Downloads";
import { TechnicalDetails } from "../../document/TechnicalDetails";
import { useDocument } from "../../document/useDocument";
import { useCompanyTexts } from "../../i18n/company";
import { Round } from "../../rounds/Round";
import { routes } from "../../routes";
import { NoSealNotice } from "../../sealing/NoSealNotice";
import { Heading } from "../../ui/Heading";
import { Notice } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { Time } from "../../ui/Time";
import { useCompany } from "../company";
import { StatusTag } from "../StatusTag";
import { AuditTrail } from "./AuditTrail";
import { DocumentActions } from "./DocumentActions";
import { isOpen, type Managed } from "./managed";
import { SignerList } from "./SignerList";

function Standing({ managed: { document, path } }: { managed: Managed }) {
  const { admin, rounds } = useCompanyTexts();
  const t = admin.document;
  const versionLink = (documentId: string | null | undefined, label: string) =>
    documentId && <Link href={routes.document({ ...path, documentId })}>{label}</Link>;
  return (
    <>
      {document.status === "CANCELLED" && (
        <Notice tone="plain" title={document.supersededBy ? t.superseded : t.cancelled}>
          {document.cancelReason ?? versionLink(document.supersededBy, t.nextVersion)}
        </Notice>
      )}
      {document.status === "DRAFT" && <Notice tone="warn">{t.draft}</Notice>}
      {isOpen(document) && <NoSealNotice document={document} />}
      {document.anchor.status === "PENDING" && (
        <Notice tone="warn">{document.round ? rounds.anchoring : t.anchoring}</Notice>
      )}
      {document.supersedes && <p className="small">{versionLink(document.supersedes, t.formerVersion)}</p>}
    </>
  );
}

export function DocumentPage({ documentId }: { documentId: string }) {
  const t = useCompanyTexts();
  const { api, path: company, may } = useCompany();
  const path = { ...company, documentId };
  const query = useDocument(api, path);
  if (!query.data) return <Pending query={query} />;

  const { document } = query.data;
  if (document.round && !may.read) return <Redirect to={routes.acknowledge(path)} replace />;
  const managed = { ...query.data, api, path, editable: may.manage && isOpen(document), refresh: () => query.mutate() };
  return (
    <div className="stack">
      <header className="page-head">
        <div>
          <Heading>{document.title}</Heading>
          <p className="muted small">
            {document.file ? `${document.file.name} · ${t.size(document.file.size)}` : t.admin.document.hashOnly} ·{" "}
            <Time value={document.createdAt} />
            {document.twoPhase && ` · ${t.admin.draft.twoPhase}`}
          </p>
        </div>
        <StatusTag document={document} />
      </header>
      <Standing managed={managed} />
      <div className="columns">
        <aside className="card stack">
          {(document.status === "FULLY_SIGNED" || document.status === "CLOSED") && (
            <Badge api={api} path={path} document={document} />
          )}
          <div className="stack tight">
            <Downloads api={api} path={path} document={document} />
            {may.manage && <DocumentActions managed={managed} />}
          </div>
          <TechnicalDetails document={document} />
        </aside>
        <div className="stack">
          {document.round ? <Round managed={managed} round={document.round} /> : <SignerList managed={managed} />}
          {may.read && !document.round && <AuditTrail managed={managed} />}
        </div>
      </div>
    </div>
  );
}
