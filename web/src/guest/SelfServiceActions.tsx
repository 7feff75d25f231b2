import { Link } from "wouter";
import type { SignerPath } from "../client";
import { useTexts } from "../i18n";
import { draftsOf } from "../sealing/drafts";
import { erasedHere } from "../signing/link";
import type { SigningRequest } from "../signing/request";
import { DialogButton } from "../ui/DialogButton";
import { lastClaim } from "./claim";

export function CorrectClaim({ path }: { path: SignerPath }) {
  const { self: t } = useTexts().guest;
  const claim = lastClaim.get();
  if (claim?.signerId !== path.signerId) return null;
  return (
    <Link className="button quiet" href={`/self#${claim.envelopeId}`} replace>
      {t.correct}
    </Link>
  );
}

/** In self-service there is no company to ask. */
export function EraseMyData({ request: { api, path, refresh } }: { request: SigningRequest }) {
  const { erase: t } = useTexts().guest.self;
  async function erase() {
    await api.signers.erase(path);
    lastClaim.set(null);
    draftsOf(path.signerId).clear();
    erasedHere.set(path.signerId);
    await refresh();
  }
  return (
    <div className="row">
      <DialogButton label={t.open} button={{ look: "quiet" }} title={t.title} submit={t.confirm} onSubmit={erase}>
        <p className="muted">{t.text}</p>
      </DialogButton>
    </div>
  );
}
