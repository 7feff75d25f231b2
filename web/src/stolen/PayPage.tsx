import { useLocationProperty } from "wouter/use-browser-location";
import { Offered } from "../chain/Offered";
import { SenderButtons } from "../chain/SenderButtons";
import type { Sender } from "../chain/senders";
import { useStolenTexts } from "../i18n/stolen";
import { Failure } from "../ui/Failure";
import { Heading } from "../ui/Heading";
import { Message } from "../ui/Message";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { short } from "../wallets/wallet";
import { type Handover, readHandover } from "./handover";
import { callFor, isDue } from "./registry";
import { Stages } from "./Stages";
import { useReport } from "./useReport";

function Paying({ handover }: { handover: Handover }) {
  const { stolen } = useStolenTexts();
  const t = stolen.paying;
  const { query, movedOn } = useReport(handover);
  const state = query.data;
  if (!state) return <Pending query={query} />;

  const signed = handover.signed && isDue(handover.signed, state) ? handover.signed : undefined;
  const payable = signed?.step ?? (state.step === "OPEN" ? state.step : undefined);
  const pay = async (sender: Sender) => {
    await sender.send(callFor(state, handover.owner, signed), handover.forwarder);
    await movedOn(state);
  };
  return (
    <Stages parties={handover} state={state}>
      {payable && (
        <>
          <p>
            {t.what[payable]} {stolen.payText(short(handover.forwarder))}
          </p>
          <SenderButtons key={payable} label={stolen.payWith} act={pay} />
        </>
      )}
      {!payable && (
        <Notice tone="plain">
          {state.step === "WAIT" ? t.stay : state.step === "REGISTER" ? t.nextLink : t.stale}
        </Notice>
      )}
      <Failure error={query.error} />
    </Stages>
  );
}

/** Where another person pays for the steps of a report. */
export default function PayPage() {
  const { paying: t } = useStolenTexts().stolen;
  const fragment = useLocationProperty(() => location.hash);
  const handover = readHandover(fragment);
  if (!handover) return <Message title={t.broken}>{t.brokenText}</Message>;
  return (
    <Offered by={["stolenWallets"]}>
      <div className="medium stack">
        <Heading>{t.title}</Heading>
        <p className="muted">{t.intro}</p>
        <Paying key={fragment} handover={handover} />
      </div>
    </Offered>
  );
}
