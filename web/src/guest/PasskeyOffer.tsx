import useSWRImmutable from "swr/immutable";
import { RubricaError } from "../client";
import { useTexts } from "../i18n";
import type { SigningRequest } from "../signing/request";
import { remembered } from "../storage";
import { Button } from "../ui/Button";
import { explain } from "../ui/Failure";
import { Notice } from "../ui/Notice";
import { useTask } from "../ui/useTask";
import { keptSession } from "./keys";
import { createPasskey, hasPasskeys, NoPasskeyError } from "./passkeys";

/** The service takes a signature as proof of the address for this long. */
const TIME_TO_ENROL = 3_600_000;

/** For the browser that has just signed by code. */
export default function PasskeyOffer({ request: { api, path, signer } }: { request: SigningRequest }) {
  const texts = useTexts();
  const t = texts.guest.enrol;
  const task = useTask();
  const enrolled = remembered("sessionStorage", `enrolled:${path.signerId}`);
  const { data, mutate } = useSWRImmutable(
    hasPasskeys() ? ["passkey-offer", path.signerId] : null,
    async () => {
      const calls = await keptSession(api, path);
      // After the signature this takes nothing over: it fails for any key but the one that signed.
      await calls?.bind();
      const inTime = calls && calls.now() < Date.parse(signer.signedAt ?? "") + TIME_TO_ENROL;
      return inTime ? { calls, done: Boolean(enrolled.get()) } : null;
    },
    { shouldRetryOnError: false },
  );
  if (!data) return null;
  if (data.done) return <Notice tone="good">{t.done}</Notice>;

  const enrol = async () => {
    enrolled.set((await data.calls.enrolPasskey(createPasskey)).id);
    await mutate({ ...data, done: true }, { revalidate: false });
  };
  const { error } = task;
  const refused = error instanceof NoPasskeyError || (error instanceof RubricaError && error.status === 422);
  return (
    <div className="stack tight">
      <p className="muted small">{t.offer}</p>
      {error !== undefined && (
        <Notice tone="bad" title={t.failed}>
          {refused ? t.stands : explain(error, texts)}
        </Notice>
      )}
      <Button icon="plus" busy={task.busy} onClick={() => task.run(enrol)}>
        {t.create}
      </Button>
    </div>
  );
}
