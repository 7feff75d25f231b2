import { RubricaError } from "../client";
import { ConsentChangedError, sessionFault } from "../client/guest";
import { type Texts, useTexts } from "../i18n";
import { Problem } from "../signing/Problem";
import type { SigningRequest } from "../signing/request";
import { Notice } from "../ui/Notice";
import { NoPasskeyError } from "./passkeys";

function about(error: unknown, { guest: { problems: t } }: Texts) {
  if (error instanceof ConsentChangedError) return t.consentChanged;
  if (error instanceof NoPasskeyError) return t.noPasskey;
  if (sessionFault(error)) return t.elsewhere;
  if (!(error instanceof RubricaError)) return undefined;
  switch (error.code) {
    case "AUTH_CODE_WRONG":
      return error.details.triesLeft ? t.wrongCode(Number(error.details.triesLeft)) : t.locked;
    case "AUTH_CODE_LOCKED":
      return t.locked;
    case "AUTH_CODE_EXPIRED":
    case "AUTH_IDENTITY_REQUIRED":
      return t.expired;
    case "AUTH_PASSKEY_REFUSED":
      return t.passkeyRefused;
    case "ENVELOPE_TAKEN":
      return t.otherBrowser;
    default:
      return error.details.retryAfter ? t.tooSoon : undefined;
  }
}

export function GuestProblem({ error, request }: { error: unknown; request: SigningRequest }) {
  const words = about(error, useTexts());
  if (!words) return <Problem error={error} request={request} />;
  return (
    <Notice tone="bad" title={words.title}>
      {words.text}
    </Notice>
  );
}
