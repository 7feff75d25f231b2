import type { ReactNode } from "react";
import { useStolenTexts } from "../i18n/stolen";
import { Countdown, useSecondsUntil } from "../ui/Countdown";
import { code, Facts } from "../ui/Facts";
import { Notice } from "../ui/Notice";
import { chainName } from "../wallets/chains";
import type { Parties, ReportState } from "./registry";

const STEPS = ["ACKNOWLEDGE", "WAIT", "OPEN", "REGISTER"] as const;

function Wait({ opensAt, chainTime }: { opensAt: string; chainTime: string }) {
  const { stolen: t } = useStolenTexts();
  return (
    <>
      <p className="muted">{t.whyWait}</p>
      <Countdown label={t.goOnIn} seconds={useSecondsUntil(opensAt, chainTime)} />
    </>
  );
}

/** Where a report stands, for its owner and for whoever pays. `children` take the step that is due. */
export function Stages({ parties, state, children }: { parties: Parties; state: ReportState; children: ReactNode }) {
  const { stolen: t, details, moment } = useStolenTexts();
  const { step, opensAt, closesAt, chainTime, reportedAt, domain, relay } = state;
  const byRelay = relay?.toLowerCase() === parties.forwarder.toLowerCase();
  return (
    <section className="card lead stack">
      <Facts
        of={[
          [t.owner, code(parties.owner)],
          [t.paidBy, step !== "DONE" && (byRelay ? t.payers.relay.label : code(parties.forwarder))],
          [details.network, chainName(domain.chainId)],
          [details.registry, code(domain.verifyingContract)],
        ]}
      />
      {step === "DONE" ? (
        <Notice tone="good" title={t.done(moment(reportedAt ?? ""))}>
          {t.doneText}
        </Notice>
      ) : (
        <>
          <h2 aria-live="polite">{t.step(STEPS.indexOf(step) + 1, t.steps[step])}</h2>
          {step === "WAIT" && opensAt && <Wait opensAt={opensAt} chainTime={chainTime} />}
          {step !== "WAIT" && closesAt && <p className="muted">{t.finishBy(moment(closesAt))}</p>}
          {step === "REGISTER" && <Notice tone="warn">{t.lastStep}</Notice>}
          {children}
        </>
      )}
    </section>
  );
}
