import { useMemo, useState } from "react";
import useSWR from "swr";
import { Link } from "wouter";
import { useLocationProperty } from "wouter/use-browser-location";
import { apiWith } from "../api";
import { type Rubrica, RubricaError } from "../client";
import { type Texts, useTexts } from "../i18n";
import { MoveToLocalhost, needsLocalhost } from "../local/MoveToLocalhost";
import { Message } from "../ui/Message";
import { Pending } from "../ui/Pending";
import { ClaimForm } from "./ClaimForm";
import { keptKey } from "./keys";
import { useFeatures } from "./useFeatures";

/** Signing one's own file: a new one, or that of the envelope which the address's fragment names. */
export default function SelfServicePage() {
  const api = useMemo(() => apiWith(), []);
  const envelopeId = useLocationProperty(() => location.hash.slice(1));
  const features = useFeatures();
  if (!features.data) return <Pending query={features} />;
  if (!features.data.selfService) return <DeadEnd kind="disabled" />;
  if (needsLocalhost()) return <MoveToLocalhost fragment={envelopeId} />;

  const props = { api, siteKey: features.data.turnstileSiteKey };
  return envelopeId ? <Takeover key={envelopeId} id={envelopeId} {...props} /> : <ClaimForm {...props} />;
}

function Takeover({ api, id, siteKey }: { api: Rubrica; id: string; siteKey?: string | null }) {
  const [lost, setLost] = useState<RubricaError>();
  const query = useSWR(
    ["envelope", id],
    async () => {
      const envelope = await api.guest.envelopes.get(id);
      return { envelope, ours: Boolean(await keptKey(envelope.id)) };
    },
    { shouldRetryOnError: false },
  );
  const error = lost ?? query.error;
  if (error instanceof RubricaError && [400, 404, 409].includes(error.status)) {
    return <DeadEnd kind={error.code === "ENVELOPE_TAKEN" ? "taken" : "expired"} />;
  }
  if (!query.data) return <Pending query={query} />;

  const { envelope, ours } = query.data;
  if (envelope.documentId && !ours) return <DeadEnd kind="taken" />;
  return <ClaimForm api={api} envelope={envelope} siteKey={siteKey} onLost={setLost} />;
}

function DeadEnd({ kind }: { kind: keyof Texts["guest"]["self"]["deadEnds"] }) {
  const { self: t } = useTexts().guest;
  const afresh = (
    <Link className="button" href="/self">
      {t.afresh}
    </Link>
  );
  return (
    <Message title={t.deadEnds[kind].title} actions={kind !== "disabled" && afresh}>
      {t.deadEnds[kind].text}
    </Message>
  );
}
