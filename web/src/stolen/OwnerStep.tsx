import { apiWith } from "../api";
import { ChainFailure } from "../chain/ChainFailure";
import { SenderButtons } from "../chain/SenderButtons";
import type { Sender } from "../chain/senders";
import { RubricaError } from "../client";
import { useStolenTexts } from "../i18n/stolen";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { useTask } from "../ui/useTask";
import { short } from "../wallets/wallet";
import { HandoverCode } from "./HandoverCode";
import { amendPlan, type Plan } from "./plan";
import { callFor, isDue, type ReportState, signStep } from "./registry";
import type { Report } from "./useReport";

/** The step that is due: the owner signs it, unless it is the opening, and then the payer sends it. */
export function OwnerStep({ plan, state, report }: { plan: Plan; state: ReportState; report: Report }) {
  const { stolen: t } = useStolenTexts();
  const relaying = useTask();
  const { owner, forwarder, payer } = plan;
  const signed = plan.signed && isDue(plan.signed, state) ? plan.signed : undefined;

  const relay = (message = signed) =>
    relaying.run(async () => {
      await apiWith().wallets.relay(owner, {
        step: state.step,
        deadline: message?.deadline,
        signature: message?.signature,
      });
      await report.movedOn(state);
    });

  async function sign(sender: Sender) {
    const message = await signStep(sender, plan, state);
    amendPlan(plan, { signed: message });
    if (payer === "relay") relay(message);
  }

  async function pay(sender: Sender) {
    await sender.send(callFor(state, owner, signed), forwarder);
    await report.movedOn(state);
  }

  if (!signed && state.step !== "OPEN") {
    return (
      <>
        {plan.begun && state.step === "ACKNOWLEDGE" && <Notice tone="warn">{t.lapsed}</Notice>}
        <p>{t.signText(short(owner))}</p>
        <SenderButtons key="sign" label={t.signWith} act={sign} />
      </>
    );
  }
  const spent = relaying.error instanceof RubricaError && [429, 503].includes(relaying.error.status);
  return (
    <>
      {payer === "friend" && <HandoverCode handover={{ owner, forwarder, signed }} />}
      {(payer === "owner" || payer === "second") && (
        <>
          <p>{t.payText(short(forwarder))}</p>
          <SenderButtons key="pay" label={t.payWith} act={pay} />
        </>
      )}
      {payer === "second" && (
        <details>
          <summary>{t.elsewhere}</summary>
          <div className="stack">
            <HandoverCode handover={{ owner, forwarder, signed }} />
          </div>
        </details>
      )}
      {payer === "relay" && (
        <>
          {spent ? <Notice tone="bad">{t.relaySpent}</Notice> : <ChainFailure error={relaying.error} />}
          <Button look="primary" busy={relaying.busy} onClick={() => relay()}>
            {t.goOn}
          </Button>
        </>
      )}
      {signed && !relaying.busy && (
        <Button look="quiet" onClick={() => amendPlan(plan, { signed: undefined })}>
          {t.signAgain}
        </Button>
      )}
    </>
  );
}
