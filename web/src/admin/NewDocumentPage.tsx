import { useState } from "react";
import useSWRImmutable from "swr/immutable";
import { useLocation, useSearchParams } from "wouter";
import { everyItem, type RubricaDocument, type Schema } from "../client";
import { DocumentPicker } from "../document/DocumentPicker";
import type { DocumentState } from "../document/useDocument";
import { usePickedFile } from "../document/usePickedFile";
import { LANGUAGE_NAMES, type Locale, locale } from "../i18n";
import { useCompanyTexts } from "../i18n/company";
import { useAsking } from "../rounds/useAsking";
import { routes } from "../routes";
import { Checkbox, Field, Select } from "../ui/Field";
import { Form } from "../ui/Form";
import { Heading } from "../ui/Heading";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { announce } from "./announce";
import { useCompany } from "./company";
import { isOpen } from "./document/managed";
import { canBeSent, choicesFrom, toSigner } from "./people/choices";
import { ReaderPicker } from "./people/ReaderPicker";
import { SignerPicker } from "./people/SignerPicker";

type Former = DocumentState & { readers: Schema<"Reader">[] };

const KINDS = ["SIGNATURE", "ACKNOWLEDGEMENT"] as const;

export function NewDocumentPage() {
  const { api, path } = useCompany();
  const documentId = useSearchParams()[0].get("supersedes");
  const former = useSWRImmutable(
    documentId && ["former", documentId],
    async () => {
      const at = { ...path, documentId: documentId as string };
      const [document, { signers }] = await Promise.all([api.documents.get(at), api.signers.status(at)]);
      const readers = document.round ? await everyItem((paging) => api.rounds.readers(at, paging)) : [];
      return { document, signers, readers };
    },
    { revalidateOnMount: true },
  );
  return documentId && (!former.data || former.isValidating) ? (
    <Pending query={former} />
  ) : (
    <NewDocumentForm former={former.data} />
  );
}

function NewDocumentForm({ former }: { former?: Former }) {
  const { admin, rounds } = useCompanyTexts();
  const t = admin.draft;
  const { api, path } = useCompany();
  const [, navigate] = useLocation();
  const picked = usePickedFile();
  const [typedTitle, setTitle] = useState(former?.document.title);
  const [language, setLanguage] = useState(former?.document.locale ?? locale.get());
  const [hashOnly, setHashOnly] = useState(former ? !former.document.file : false);
  const [kind, setKind] = useState(former?.document.kind ?? "SIGNATURE");
  const [twoPhase, setTwoPhase] = useState(former?.document.twoPhase ?? false);
  const [signers, setSigners] = useState(() => choicesFrom(former?.signers ?? []));
  const [readers, setReaders] = useState(() => former?.readers.flatMap((it) => (it.expected ? it.userId : [])) ?? []);
  // Sending takes several calls. After a failure the next try goes on with the same document.
  const [idempotencyKeys] = useState(() => new Map<string, string>());
  const [created, setCreated] = useState<RubricaDocument>();
  const asking = useAsking(api);

  const { contents } = picked;
  const title = typedTitle ?? picked.file?.name.replace(/\.[^.]+$/, "") ?? "";
  const unstorable = contents !== undefined && !contents.contentType;
  const isRound = kind === "ACKNOWLEDGEMENT";
  const [count, sendTo] = isRound ? [readers.length, rounds.send] : [signers.length, t.send];

  async function send() {
    if (!contents) return;
    const body = {
      title,
      kind,
      twoPhase: twoPhase && !isRound,
      locale: language,
      supersedes: former?.document.id,
      ...announce(contents, hashOnly),
    };
    const key = idempotencyKeys.get(JSON.stringify(body)) ?? crypto.randomUUID();
    idempotencyKeys.set(JSON.stringify(body), key);
    const document = await api.documents.create(path, body, key);
    setCreated(document);
    await api.documents.upload(document, contents.file);
    const at = { ...path, documentId: document.id };
    await (isRound ? asking.ask(at, readers) : api.signers.request(at, signers.map(toSigner)));
    navigate(routes.document(at), { replace: true });
  }

  return (
    <div className="medium stack">
      <Heading>{former ? admin.newVersion : admin.newDocument}</Heading>
      {former && isOpen(former.document) && (
        <Notice tone="warn">{(former.document.round ? rounds.replaces : t.replaces)(former.document.title)}</Notice>
      )}
      <Form
        submit={count > 0 ? sendTo(count) : t.save}
        onSubmit={send}
        disabled={!contents || (!isRound && !canBeSent(signers))}
      >
        <fieldset className="card stack" disabled={Boolean(created)}>
          <DocumentPicker label={t.file} picked={picked} />
          <div className="pair">
            <Field label={t.title} required maxLength={300} value={title} onChange={(e) => setTitle(e.target.value)} />
            <Select
              label={t.language}
              options={LANGUAGE_NAMES}
              value={language}
              onChange={({ target }) => setLanguage(target.value as Locale)}
            />
          </div>
          <Checkbox
            label={t.hashOnly}
            hint={unstorable ? t.hashOnlyForced : t.hashOnlyHint}
            checked={hashOnly || unstorable}
            disabled={unstorable}
            onChange={({ target }) => setHashOnly(target.checked)}
          />
        </fieldset>
        <fieldset className="card pair even" aria-label={t.kind} disabled={Boolean(created)}>
          {KINDS.map((one) => (
            <Checkbox
              key={one}
              type="radio"
              name="kind"
              {...t.kinds[one]}
              checked={kind === one}
              onChange={() => setKind(one)}
            />
          ))}
        </fieldset>
        {!isRound && (
          <fieldset className="card stack" disabled={Boolean(created)}>
            <Checkbox
              label={t.twoPhase}
              hint={t.twoPhaseHint}
              checked={twoPhase}
              onChange={({ target }) => setTwoPhase(target.checked)}
            />
          </fieldset>
        )}
        <section className="card stack tight">
          <h2>{isRound ? rounds.whoReads : t.whoSigns}</h2>
          {isRound ? (
            <ReaderPicker chosen={readers} onChange={setReaders} />
          ) : (
            <SignerPicker chosen={signers} onChange={setSigners} />
          )}
        </section>
        {asking.progress}
      </Form>
    </div>
  );
}
