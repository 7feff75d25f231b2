import { Link } from "wouter";
import type { Schema } from "../../client";
import { useFeatures } from "../../guest/useFeatures";
import { usePhaseTexts } from "../../i18n/phases";
import { routes } from "../../routes";
import { Button } from "../../ui/Button";
import { Countdown, useSecondsUntil } from "../../ui/Countdown";
import { Failure } from "../../ui/Failure";
import { Notice } from "../../ui/Notice";
import { useTask } from "../../ui/useTask";
import { Answer, type AnswerProps } from "../Answer";
import { useEnding } from "./useEnding";

/** The wait, and then the confirmation. Stopping needs neither the wallet nor the file. */
function Confirmation({ intent, ...props }: AnswerProps & { intent: Schema<"Window"> }) {
  const { phases: t, moment } = usePhaseTexts();
  const { api, path, signer, refresh } = props.request;
  const seconds = useSecondsUntil(intent.opensAt, intent.serverTime);
  const stopping = useTask();
  return (
    <Answer
      {...props}
      send={seconds > 0 ? null : api.signers.sign}
      labelOf={({ walletName }) => (walletName ? t.confirmWith(walletName) : t.confirm)}
    >
      {!signer.walletStolen && (
        <>
          <Notice tone={seconds > 0 ? "plain" : "warn"} title={seconds > 0 ? t.waiting : t.second}>
            {seconds > 0 ? t.mayLeave : t.closesAt(moment(intent.closesAt))}
          </Notice>
          {seconds > 0 && <Countdown label={t.opensIn} seconds={seconds} />}
        </>
      )}
      <div className="row between">
        <p className="muted small grow">{t.notYou}</p>
        <Button busy={stopping.busy} onClick={() => stopping.run(() => api.signers.stopIntent(path).finally(refresh))}>
          {t.stop}
        </Button>
      </div>
      <Failure error={stopping.error} />
    </Answer>
  );
}

export default function TwoPhaseAnswer(props: AnswerProps) {
  const { phases: t, footer } = usePhaseTexts();
  const { api, document, signer } = props.request;
  const intent = signer.intent?.documentHash === document.documentHash ? signer.intent : undefined;
  const ending = useEnding(props.request, intent);
  const registry = useFeatures().data?.stolenWallets;
  if (intent) return <Confirmation {...props} intent={intent} />;
  if (signer.walletStolen) return <Answer {...props} />;
  return (
    <Answer {...props} send={api.signers.intend}>
      {ending && (
        <Notice tone="warn" title={t.ended[ending].title}>
          {t.ended[ending].text} {ending === "stopped" && t.someoneElse}{" "}
          {ending === "stopped" && registry && <Link href={routes.stolen}>{footer.stolen}</Link>}
        </Notice>
      )}
      <p className="small">{t.first}</p>
    </Answer>
  );
}
