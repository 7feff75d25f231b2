import { useEffect, useRef, useState } from "react";
import { RubricaError } from "../client";
import type { AskPasskey } from "../client/guest";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Checkbox, Field } from "../ui/Field";
import { askPasskey, hasPasskeys } from "./passkeys";
import { useCountdown } from "./useCountdown";
import type { Bound } from "./useSession";

/** Runs one named thing at a time, and tells each button its state. */
export interface Actions {
  stateOf(name: string): { busy: boolean; disabled: boolean };
  run(name: string, work: () => Promise<unknown>): void;
}

interface Props {
  bound: Bound;
  readHash: string | undefined;
  actions: Actions;
  /** Whether a press brought the form, and not the page's loading. */
  asked: boolean;
  onChange(bound: Bound): unknown;
  onSigned(): Promise<unknown>;
}

/** The consent, and one proof of who signs. */
export function IdentityForm({ bound: { calls, state }, readHash, actions, asked, onChange, onSigned }: Props) {
  const { guest: t } = useTexts();
  const [box, field] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const [code, setCode] = useState("");
  const [wait, startWait] = useCountdown();
  // A tick is for one text and one file, and does not pass to others.
  const terms = `${readHash} ${state.consent.text}`;
  const [accepted, accept] = useState<string>();

  const typing = Boolean(state.codeExpiresAt);
  const byCode = typing || state.verified;
  const byPasskey = state.passkeyIds.length > 0 && hasPasskeys();
  const email = state.email ?? "";

  // biome-ignore lint/correctness/useExhaustiveDependencies: as the form comes, and with each new code
  useEffect(() => {
    if (asked) (field.current ?? box.current)?.focus();
  }, [state.codeExpiresAt]);

  async function sendCode() {
    try {
      const { expiresAt, resendAt } = await calls.sendCode();
      startWait(Date.parse(resendAt) - calls.now());
      setCode("");
      onChange({ calls, state: { ...state, codeExpiresAt: expiresAt, verified: false } });
    } catch (error) {
      if (error instanceof RubricaError) startWait(Number(error.details.retryAfter ?? 0) * 1000);
      throw error;
    }
  }

  function sign(passkey?: AskPasskey) {
    if (!readHash || !box.current?.reportValidity()) return;
    actions.run(passkey ? "passkey" : "code", async () => {
      if (!passkey && typing) await calls.verifyCode(code);
      await calls.sign({ documentHash: readHash, consent: state.consent }, passkey);
      await onSigned();
    });
  }

  const sending = actions.stateOf("send");
  return (
    <form
      className="stack tight identity"
      onSubmit={(event) => {
        event.preventDefault();
        sign();
      }}
    >
      <Checkbox
        ref={box}
        label={state.consent.text}
        required
        disabled={!readHash}
        checked={accepted === terms}
        onChange={({ target }) => accept(target.checked ? terms : undefined)}
      />
      {typing && (
        <Field
          ref={field}
          className="mono code"
          label={t.code}
          hint={t.codeSent(email)}
          title={t.sixDigits}
          required
          pattern="[0-9]{6}"
          inputMode="numeric"
          autoComplete="one-time-code"
          value={code}
          onChange={({ target }) => setCode(target.value.normalize("NFKC").replace(/\D/g, ""))}
        />
      )}
      {state.verified && <p className="muted small">{t.verified(email)}</p>}
      {byCode && (
        <Button type="submit" look="primary" icon="pen" {...actions.stateOf("code")}>
          {t.sign}
        </Button>
      )}
      {byPasskey && (
        <Button
          look={byCode ? "plain" : "primary"}
          {...actions.stateOf("passkey")}
          onClick={() => sign(askPasskey(state))}
        >
          {t.signByPasskey}
        </Button>
      )}
      {!state.verified && (
        <Button
          look={byCode || byPasskey ? "plain" : "primary"}
          busy={sending.busy}
          disabled={sending.disabled || wait > 0}
          onClick={() => actions.run("send", sendCode)}
        >
          {wait > 0 ? t.sendIn(wait) : typing ? t.sendAgain : t.send}
        </Button>
      )}
      {!byCode && <p className="muted small">{t.codeGoesTo(email)}</p>}
    </form>
  );
}
