import { useRef, useState } from "react";
import { useLocation } from "wouter";
import { type Rubrica, RubricaError, type Schema } from "../client";
import { DocumentPicker } from "../document/DocumentPicker";
import { usePickedFile } from "../document/usePickedFile";
import { locale, useTexts } from "../i18n";
import { routes } from "../routes";
import { linkToken } from "../signing/link";
import { ownCopy } from "../signing/ownCopy";
import { Field } from "../ui/Field";
import { Form, type Values } from "../ui/Form";
import { Heading } from "../ui/Heading";
import { Notice } from "../ui/Notice";
import { lastClaim } from "./claim";
import { keepKey } from "./keys";
import { Turnstile } from "./Turnstile";

interface Props {
  api: Rubrica;
  /** Without one, it is made for the file that is picked. */
  envelope?: Schema<"Envelope">;
  siteKey?: string | null;
  /** The envelope was taken by another, or has expired, while the form was open. */
  onLost?(error: RubricaError): void;
}

/** The file, and who signs it. It leads to the signing page. */
export function ClaimForm({ api, envelope, siteKey, onLost }: Props) {
  const { self: t } = useTexts().guest;
  const [, navigate] = useLocation();
  const picked = usePickedFile(envelope && ownCopy.of(envelope.documentHash));
  const [turnstileToken, setToken] = useState<string>();
  const [tries, setTries] = useState(0);
  const made = useRef<{ of: string; id: string }>(undefined);

  const { contents } = picked;
  const differs = Boolean(envelope && contents && contents.hash !== envelope.documentHash);
  const claim = lastClaim.get();
  const former = claim?.envelopeId === envelope?.id ? claim : null;

  /** A second try uses the envelope of the first. */
  async function envelopeFor(documentHash: string, title: string | undefined) {
    const of = `${documentHash} ${title}`;
    if (made.current?.of !== of) {
      made.current = { of, id: (await api.guest.envelopes.create({ documentHash, title, locale: locale.get() })).id };
    }
    return made.current.id;
  }

  async function take({ title, name = "", email = "" }: Values) {
    if (!contents) return;
    const envelopeId = envelope?.id ?? (await envelopeFor(contents.hash, title));
    const key = await keepKey(envelopeId, await api.guest.newKey());
    try {
      const claimant = { name, email, locale: locale.get(), turnstileToken };
      const { path, token } = await api.guest.envelopes.take(envelopeId, key, claimant);
      await keepKey(path.signerId, key);
      linkToken(path.signerId).set(token);
      lastClaim.set({ envelopeId, signerId: path.signerId, name, email });
      ownCopy.keep(contents);
      navigate(routes.sign(path), { replace: true });
      scrollTo(0, 0);
    } catch (error) {
      if (error instanceof RubricaError && error.code.startsWith("ENVELOPE_")) onLost?.(error);
      setTries(tries + 1);
      throw error;
    }
  }

  return (
    <section className="narrow self-service card lead stack">
      <Heading>{envelope?.title ?? t.title}</Heading>
      <p className="muted">{envelope ? t.envelopeIntro : t.intro}</p>
      <Form
        submit={t.submit}
        wide
        disabled={!contents || differs || Boolean(siteKey && !turnstileToken)}
        onSubmit={take}
      >
        <DocumentPicker label={t.file} picked={picked} />
        {differs && (
          <Notice tone="bad" title={t.differs.title}>
            {t.differs.text}
          </Notice>
        )}
        {!envelope && <Field label={t.documentTitle} name="title" maxLength={200} />}
        <Field label={t.name} name="name" required maxLength={200} autoComplete="name" defaultValue={former?.name} />
        <Field
          label={t.email}
          hint={t.emailHint}
          name="email"
          type="email"
          required
          autoComplete="email"
          defaultValue={former?.email}
        />
        {siteKey && <Turnstile key={tries} siteKey={siteKey} onToken={setToken} />}
      </Form>
    </section>
  );
}
