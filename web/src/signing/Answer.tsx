import { type ReactNode, useState } from "react";
import type { Rubrica } from "../client";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { useTask } from "../ui/useTask";
import { Decline } from "./Decline";
import { type Method, useMethods } from "./methods";
import { NoMethod } from "./NoMethod";
import { Problem } from "./Problem";
import type { SigningRequest } from "./request";

export interface AnswerProps {
  request: SigningRequest;
  /** Set once the bytes on the page are known to be the document. */
  readHash: string | undefined;
}

/** Where signing in two phases differs from signing once. */
interface Phase {
  /** Null while there is nothing to sign. */
  send?: ((...call: Parameters<Rubrica["signers"]["sign"]>) => Promise<unknown>) | null;
  labelOf?(method: Method): string;
  children?: ReactNode;
}

/** Sign or decline. */
export function Answer({ request, readHash, send = request.api.signers.sign, labelOf, children }: AnswerProps & Phase) {
  const { signing: t } = useTexts();
  const all = useMethods(request);
  const task = useTask();
  const [chosen, setChosen] = useState<string>();
  const stolen = request.signer.walletStolen && t.problems.stolen(request.document.companyName);
  const methods = send && !stolen ? all : undefined;

  function sign(method: Method) {
    if (!readHash || !send) return;
    setChosen(method.id);
    const signed = async () => send(request.path, readHash, await method.connect());
    // Also after a failure: the request may have been answered, replaced or changed meanwhile.
    task.run(() => signed().finally(request.refresh));
  }

  return (
    <section className="card lead answer stack tight" aria-labelledby="answer">
      <h2 id="answer">{t.yourSignature}</h2>
      {children}
      {stolen && (
        <Notice tone="bad" title={stolen.title}>
          {stolen.text}
        </Notice>
      )}
      {send && !stolen && (
        <>
          <p className="muted small">{readHash ? t.consent : request.document.file ? t.notChecked : t.pickFirst}</p>
          {task.error !== undefined && <Problem error={task.error} request={request} />}
        </>
      )}
      {methods?.length === 0 && <NoMethod request={request} />}
      {methods?.map((method, index) => {
        const busy = task.busy && chosen === method.id;
        return (
          <Button
            key={method.id}
            look={index === 0 ? "primary" : "plain"}
            icon={index === 0 ? "pen" : undefined}
            busy={busy}
            disabled={!readHash || (task.busy && !busy)}
            onClick={() => sign(method)}
          >
            {labelOf?.(method) ?? method.label}
          </Button>
        );
      })}
      <div className="row between afterthought">
        <p className="muted small" role="status">
          {task.busy ? t.waiting : methods?.[0]?.note}
        </p>
        <Decline request={request} disabled={task.busy} />
      </div>
    </section>
  );
}
