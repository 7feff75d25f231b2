import { useState } from "react";
import useSWR from "swr";
import { isOpen } from "../admin/document/managed";
import { type DocumentPath, type Rubrica, type RubricaDocument, RubricaError, type Schema } from "../client";
import { TechnicalDetails } from "../document/TechnicalDetails";
import { useCompanyTexts } from "../i18n/company";
import { useMe } from "../session/SessionGate";
import { sessionApi } from "../session/session";
import { Heading } from "../ui/Heading";
import { Message } from "../ui/Message";
import { Pending } from "../ui/Pending";
import { Acknowledged, Ask, Unavailable } from "./Answer";
import { TextPane, useText } from "./TextPane";

export interface Visit {
  api: Rubrica;
  path: DocumentPath;
  document: RubricaDocument;
  /** The reader's name, as the company has it. */
  name: string;
  own: Schema<"Event"> | null;
  refresh(): Promise<unknown>;
}

function Reading({ visit }: { visit: Visit }) {
  const { rounds } = useCompanyTexts();
  const t = rounds.reading;
  const { document, own } = visit;
  const { round } = document;
  const text = useText(visit);
  const asking = !own && isOpen(document) && document.status !== "DRAFT";
  return (
    <div className="signing">
      <header className="introduction">
        <p className="muted">
          <strong>{document.companyName}</strong> {asking ? t.asks : t.sent}
        </p>
        <Heading>{document.title}</Heading>
      </header>
      <aside>
        {own && <Acknowledged event={own} visit={visit} />}
        {asking && <Ask visit={visit} readHash={text.matching?.hash} />}
        {!asking && (!own || document.status === "CANCELLED") && <Unavailable visit={visit} />}
        <section className="card stack parties">
          {round && (
            <div>
              <h2>{rounds.progress(round)}</h2>
              {round.expected > 0 && round.others > 0 && <p className="muted small">{rounds.others(round.others)}</p>}
            </div>
          )}
          <TechnicalDetails document={document} />
        </section>
      </aside>
      {document.status !== "DRAFT" && <TextPane visit={visit} text={text} />}
    </div>
  );
}

/** Where a member reads a round's document and says so. */
export function AcknowledgePage({ path }: { path: DocumentPath }) {
  const { admin, rounds } = useCompanyTexts();
  const [api] = useState(sessionApi);
  const place = useMe().memberships.find(({ companyId }) => companyId === path.companyId);
  const query = useSWR(
    place ? ["acknowledging", path] : null,
    async () => {
      const [document, own] = await Promise.all([api.documents.get(path), api.rounds.own(path)]);
      return { document, own };
    },
    { dedupingInterval: 0, errorRetryCount: 4 },
  );
  if (!place) return <Message title={admin.outsider.title}>{admin.outsider.text}</Message>;
  const { error } = query;
  if (error instanceof RubricaError && ["DOC_NOT_FOUND", "DOC_WRONG_KIND", "VAL_INVALID_INPUT"].includes(error.code)) {
    return <Message title={rounds.reading.notFound.title}>{rounds.reading.notFound.text}</Message>;
  }
  if (!query.data) return <Pending query={query} />;
  return <Reading visit={{ ...query.data, api, path, name: place.name, refresh: () => query.mutate() }} />;
}
