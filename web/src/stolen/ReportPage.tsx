import { useEffect, useState } from "react";
import { Offered } from "../chain/Offered";
import { useStolenTexts } from "../i18n/stolen";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { Heading } from "../ui/Heading";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { OwnerStep } from "./OwnerStep";
import { PlanForm } from "./PlanForm";
import { amendPlan, currentPlan, keepPlan, type Plan } from "./plan";
import { Stages } from "./Stages";
import { useReport } from "./useReport";

function Following({ plan, onLeave }: { plan: Plan; onLeave(unfinished?: Plan): void }) {
  const { stolen: t } = useStolenTexts();
  const report = useReport(plan);
  const state = report.query.data;
  const [begun, done] = [Boolean(state?.opensAt), state?.step === "DONE"];
  useEffect(() => {
    if (begun && !plan.begun) amendPlan(plan, { begun });
  }, [begun, plan]);
  return (
    <>
      {state ? (
        <Stages parties={plan} state={state}>
          {state.step !== "WAIT" && <OwnerStep key={state.step} plan={plan} state={state} report={report} />}
          <Failure error={report.query.error} />
        </Stages>
      ) : (
        <Pending query={report.query} />
      )}
      <Button look="quiet" onClick={() => onLeave(done ? undefined : plan)}>
        {done ? t.another : t.startOver}
      </Button>
    </>
  );
}

export default function ReportPage() {
  const { stolen: t, footer } = useStolenTexts();
  const plan = currentPlan.use();
  const [former, setFormer] = useState<Plan>();
  function leave(unfinished?: Plan) {
    setFormer(unfinished);
    keepPlan(undefined);
  }
  return (
    <Offered by={["stolenWallets"]}>
      <div className="medium stack">
        <Heading>{footer.stolen}</Heading>
        {!plan && <p className="muted">{t.intro}</p>}
        <Notice tone="warn" title={t.permanent}>
          {t.permanentText}
        </Notice>
        {plan ? <Following plan={plan} onLeave={leave} /> : <PlanForm former={former} />}
      </div>
    </Offered>
  );
}
