import { Link } from "wouter";
import type { Schema } from "../client";
import { useTexts } from "../i18n";
import { routes } from "../routes";

export function ReadingList({ documents }: { documents: Schema<"Unread">[] }) {
  const { home: t } = useTexts();
  return (
    <section className="card lead stack tight">
      <h2>{t.toRead}</h2>
      <ul className="rows">
        {documents.map((document) => (
          <li key={document.documentId}>
            <span className="grow">
              <Link className="row-link" href={routes.acknowledge(document)}>
                {document.title}
              </Link>
              <small>{document.companyName}</small>
            </span>
          </li>
        ))}
      </ul>
    </section>
  );
}
