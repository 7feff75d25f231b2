import { lazy, Suspense, useState } from "react";
import { useFeatures } from "../guest/useFeatures";
import { useTexts } from "../i18n";
import { isSelfService, type SigningRequest } from "../signing/request";
import type { Reading } from "../signing/useReading";
import { Button } from "../ui/Button";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";

const SealForm = lazy(() => import("./SealForm"));

/** Offers whoever has signed a hash-only document their own copy, with a seal in their name. */
export function OwnSeal({ request, reading }: { request: SigningRequest; reading: Reading }) {
  const { sealing, errors } = useTexts();
  const t = sealing.own;
  const { data: features } = useFeatures();
  const [open, setOpen] = useState(false);
  if (!features?.sealing || reading.matching?.contentType?.startsWith("image/")) return null;

  const platform = features.selfServicePlatformSeal || !isSelfService(request.path);
  return (
    <section className="card stack tight">
      <Button icon="shield" aria-expanded={open} onClick={() => setOpen(!open)}>
        {t.open}
      </Button>
      {open && (
        // If the form cannot load, the signature must not look as if it had failed.
        <ErrorBoundary fallback={<Notice tone="bad">{errors.network}</Notice>}>
          <p className="small">{t.intro}</p>
          <p className="muted small">{t.unseen}</p>
          <Suspense fallback={<Pending />}>
            <SealForm request={request} reading={reading} platform={platform} />
          </Suspense>
        </ErrorBoundary>
      )}
    </section>
  );
}
