import { lazy, Suspense, useEffect, useRef } from "react";
import { Badge } from "../document/Badge";
import { Download } from "../document/Download";
import { Downloads } from "../document/Downloads";
import { useTexts } from "../i18n";
import { ErrorBoundary } from "../ui/ErrorBoundary";
import { Notice } from "../ui/Notice";
import { Progress } from "./Progress";
import { type SigningRequest, type Stage, samePerson } from "./request";

const PasskeyOffer = lazy(() => import("../guest/PasskeyOffer"));

/** What became of a request that no longer waits for an answer. */
export function Outcome({ request, stage }: { request: SigningRequest; stage: Exclude<Stage, "open"> }) {
  const { signing: t, document: words } = useTexts();
  const { api, path, document, signer, signers } = request;
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that had the focus is gone, and on a phone this card is far above it.
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);

  const complete = document.status === "FULLY_SIGNED";
  const { title, text } = t.outcomes[complete ? "complete" : stage];
  const otherRole = signers.some((other) => samePerson(signer, other) && !other.queued && other.status === "PENDING");
  return (
    <section className="card lead outcome stack">
      <div className="stack tight" aria-live="polite">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        <p className="muted">{text(document.companyName)}</p>
      </div>
      {stage === "signed" && (
        <>
          {otherRole && <Notice tone="warn">{t.otherRole}</Notice>}
          <Progress request={request} />
          {complete && <Badge api={api} path={path} document={document} />}
          <div className="stack tight">
            <Downloads api={api} path={path} document={document} />
            <Download label={words.downloadReceipt} fetchFile={() => api.signers.receipt(path)} />
          </div>
          {signer.proof === "EMAIL_CODE" && (
            // If the offer cannot load, the signature must not look as if it had failed.
            <ErrorBoundary fallback={false}>
              <Suspense>
                <PasskeyOffer request={request} />
              </Suspense>
            </ErrorBoundary>
          )}
        </>
      )}
    </section>
  );
}
