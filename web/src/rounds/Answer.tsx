import { useEffect, useRef } from "react";
import { Link } from "wouter";
import type { Schema } from "../client";
import { Download } from "../document/Download";
import { useCompanyTexts } from "../i18n/company";
import { routes } from "../routes";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { Time } from "../ui/Time";
import { useTask } from "../ui/useTask";
import type { Visit } from "./AcknowledgePage";

/** `readHash` is set once the bytes in front of the reader are the document. */
export function Ask({ visit: { api, path, document, name, refresh }, readHash }: { visit: Visit; readHash?: string }) {
  const { reading: t } = useCompanyTexts().rounds;
  const task = useTask();
  // A refusal may mean that another tab acknowledged, the round closed or the text changed. The page then shows that.
  const acknowledge = () => task.run(() => readHash && api.rounds.acknowledge(path, readHash).finally(refresh));
  return (
    <section className="card lead stack tight answer">
      <h2>{t.yours}</h2>
      <Failure error={task.error} />
      <Button look="primary" icon="check" busy={task.busy} disabled={!readHash} onClick={acknowledge}>
        {t.acknowledge}
      </Button>
      <p className="muted small">{readHash || document.file ? t.meaning(name) : t.openFirst}</p>
    </section>
  );
}

export function Acknowledged({ event, visit }: { event: Schema<"Event">; visit: Visit }) {
  const { rounds, document: words } = useCompanyTexts();
  const t = rounds.reading;
  const { api, path } = visit;
  const { signerId } = event.data as { signerId: string };
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The button that had the focus is gone.
    if (document.activeElement === document.body) heading.current?.focus();
  }, []);
  return (
    <section className="card lead stack tight">
      <h2 ref={heading} tabIndex={-1}>
        {t.done}
      </h2>
      <p>
        {t.recordedAt} <Time value={event.at} />
      </p>
      <p className="muted small">{t.nothingMore}</p>
      <Download label={t.saveRecord} fetchFile={() => api.signers.receipt({ ...path, signerId })} />
      <p className="muted small">{t.keepBoth}</p>
      {visit.document.status === "CLOSED" && (
        <>
          <Download label={words.downloadEvidence} fetchFile={() => api.documents.evidence(path)} />
          <p className="muted small">{t.evidenceAdds}</p>
        </>
      )}
    </section>
  );
}

/** Why nobody can acknowledge now. */
export function Unavailable({ visit: { path, document } }: { visit: Visit }) {
  const { admin, rounds } = useCompanyTexts();
  const { status, supersededBy, cancelReason } = document;
  const state =
    status === "CANCELLED" ? (supersededBy ? "replaced" : "cancelled") : status === "DRAFT" ? "draft" : "closed";
  const { title, text } = rounds.reading.unavailable[state];
  return (
    <section className="card lead stack tight" role="status">
      <h2>{title}</h2>
      <p className="muted">{text}</p>
      {cancelReason && <blockquote>{cancelReason}</blockquote>}
      {supersededBy && (
        <Link href={routes.acknowledge({ ...path, documentId: supersededBy })}>{admin.document.nextVersion}</Link>
      )}
    </section>
  );
}
