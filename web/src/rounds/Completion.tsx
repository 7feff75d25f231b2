import { useState } from "react";
import { Link } from "wouter";
import { useCompany } from "../admin/company";
import { isOpen, type Managed } from "../admin/document/managed";
import { ReaderPicker } from "../admin/people/ReaderPicker";
import type { Schema } from "../client";
import { useCompanyTexts } from "../i18n/company";
import { routes } from "../routes";
import { CopyButton } from "../ui/CopyButton";
import { DialogButton } from "../ui/DialogButton";
import { Notice } from "../ui/Notice";
import { useAsking } from "./useAsking";

function AddReaders({ managed: { api, path, refresh } }: { managed: Managed }) {
  const { rounds: t } = useCompanyTexts();
  const [chosen, setChosen] = useState<string[]>([]);
  const asking = useAsking(api);
  async function ask() {
    await asking.ask(path, chosen).finally(refresh);
    setChosen([]);
  }
  return (
    <DialogButton
      label={t.add}
      button={{ icon: "plus" }}
      title={t.add}
      submit={t.ask}
      disabled={chosen.length === 0}
      onSubmit={ask}
    >
      <p className="muted">{t.addText}</p>
      <ReaderPicker chosen={chosen} onChange={setChosen} />
      {asking.progress}
    </DialogButton>
  );
}

/** How far a round has come, and what moves it on. */
export function Completion({ managed, round }: { managed: Managed; round: Schema<"Completion"> }) {
  const { rounds: t } = useCompanyTexts();
  const { may } = useCompany();
  const { api, path, document, refresh } = managed;
  const [reminded, setReminded] = useState<number>();
  const missing = round.expected - round.acknowledged;
  const open = isOpen(document) && document.status !== "DRAFT";
  async function remind() {
    setReminded((await api.signers.remindAll(path).finally(refresh)).signerIds.length);
  }
  return (
    <section className="card stack tight">
      <h2>{t.progress(round)}</h2>
      {round.expected > 0 && <progress aria-label={t.title} value={round.acknowledged} max={round.expected} />}
      {round.expected > 0 && round.others > 0 && <p className="muted">{t.others(round.others)}</p>}
      {open && reminded !== undefined && <Notice tone="good">{t.reminded(reminded)}</Notice>}
      {open && may.manage && (
        <div className="row">
          <AddReaders managed={managed} />
          {missing > 0 && (
            <DialogButton label={t.remind} title={t.remindTitle} submit={t.remind} onSubmit={remind}>
              <p className="muted">{t.remindText(missing)}</p>
            </DialogButton>
          )}
          {document.signed > 0 && (
            <DialogButton
              label={t.close}
              button={{ look: missing === 0 ? "primary" : "plain" }}
              title={t.closeTitle}
              submit={t.close}
              onSubmit={() => api.rounds.close(path).finally(refresh)}
            >
              <p className="muted">{t.closeText}</p>
              {missing > 0 && <Notice tone="warn">{t.missing(missing)}</Notice>}
            </DialogButton>
          )}
        </div>
      )}
      {open && (
        <div className="row between">
          <p className="muted small grow">
            {t.anyMember} <Link href={routes.acknowledge(path)}>{t.readerPage}</Link>
          </p>
          <CopyButton text={new URL(routes.acknowledge(path), location.href).href} label={t.copyLink} />
        </div>
      )}
    </section>
  );
}
