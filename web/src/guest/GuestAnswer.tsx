import { useState } from "react";
import { RubricaError } from "../client";
import { useTexts } from "../i18n";
import { Decline } from "../signing/Decline";
import { isSelfService, type SigningRequest } from "../signing/request";
import { Button } from "../ui/Button";
import { useTask } from "../ui/useTask";
import { GuestProblem } from "./GuestProblem";
import { type Actions, IdentityForm } from "./IdentityForm";
import { CorrectClaim } from "./SelfServiceActions";
import { useSession } from "./useSession";

const mayTypeAgain = (error: unknown) => error instanceof RubricaError && Boolean(error.details.triesLeft);

/** Sign by a mailed code or a passkey. `readHash` is set once the bytes on the page are known to be the document. */
export default function GuestAnswer({ request, readHash }: { request: SigningRequest; readHash: string | undefined }) {
  const { signing, guest: t } = useTexts();
  const session = useSession(request);
  const task = useTask();
  const [chosen, setChosen] = useState<string>();
  const actions: Actions = {
    stateOf: (name) => ({ busy: task.busy && chosen === name, disabled: !readHash || (task.busy && chosen !== name) }),
    run(name, work) {
      if (task.busy) return;
      setChosen(name);
      task.run(() =>
        work().catch(async (error) => {
          // Another device may have taken over, or the request may have been answered or changed.
          if (!mayTypeAgain(error)) await Promise.all([session.refresh(), request.refresh()]);
          throw error;
        }),
      );
    },
  };

  const { bound } = session;
  const unread = request.document.file ? signing.notChecked : signing.pickFirst;
  return (
    // On a phone `answer` is a bar over the document, which the whole form would hide.
    <section className={`card lead stack tight ${bound ? "" : "answer"}`} aria-labelledby="answer">
      <h2 id="answer">{signing.yourSignature}</h2>
      {!(bound && readHash) && <p className="muted small">{readHash ? t.intro : unread}</p>}
      {task.error !== undefined && <GuestProblem error={task.error} request={request} />}
      {bound ? (
        <IdentityForm
          bound={bound}
          readHash={readHash}
          actions={actions}
          asked={chosen !== undefined}
          onChange={session.set}
          onSigned={request.refresh}
        />
      ) : (
        session.known && (
          <Button
            look="primary"
            icon="pen"
            {...actions.stateOf("begin")}
            onClick={() => actions.run("begin", session.begin)}
          >
            {t.begin}
          </Button>
        )
      )}
      <div className="row between afterthought">
        <p className="muted small" role="status">
          {actions.stateOf("passkey").busy && signing.waiting}
        </p>
        {isSelfService(request.path) ? (
          <CorrectClaim path={request.path} />
        ) : (
          <Decline request={request} disabled={task.busy} />
        )}
      </div>
    </section>
  );
}
