import type { ReactNode } from "react";
import { dataOf, type Signer } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { DialogButton } from "../../ui/DialogButton";
import { AddressField, EmailField } from "../../ui/Field";
import type { Values } from "../../ui/Form";
import { sameAddress } from "../../wallets/wallet";
import { usePeople } from "../people/usePeople";
import type { Managed } from "./managed";

const REMIND = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}/remind";

/** A signer or a reader: the same routes serve both. */
interface Props {
  managed: Managed;
  signerId: string;
  name: string;
}

type Words = { label: string; name: string; title: string; children: ReactNode };

function Confirmed({ label, name, title, children, act }: Words & { act(): unknown }) {
  return (
    <DialogButton
      label={label}
      button={{ look: "quiet", "aria-label": `${label}: ${name}` }}
      title={title}
      submit={label}
      onSubmit={act}
    >
      <p className="muted">{children}</p>
    </DialogButton>
  );
}

export function Remind({ managed, signerId, name, onDone }: Props & { onDone(message: string): void }) {
  const { signers: t } = useCompanyTexts().admin;
  const { api, path, refresh } = managed;
  async function remind() {
    await dataOf(api.http.POST(REMIND, { params: { path: { ...path, signerId } } })).finally(refresh);
    onDone(t.remindedOne(name));
  }
  return (
    <Confirmed label={t.remindOne} name={name} title={t.remindTitle(name)} act={remind}>
      {t.remindText}
    </Confirmed>
  );
}

export function Remove({ managed: { api, path, document, refresh }, signerId, name }: Props) {
  const { admin, rounds } = useCompanyTexts();
  const t = admin.signers;
  const remove = () => api.signers.remove({ ...path, signerId }).finally(refresh);
  return (
    <Confirmed label={t.remove} name={name} title={t.removeTitle(name)} act={remove}>
      {document.round ? rounds.removeText : t.removeText}
    </Confirmed>
  );
}

export function Erase({ managed, signerId, name, unsigned }: Props & { unsigned?: boolean }) {
  const { signers: t } = useCompanyTexts().admin;
  const { api, path, refresh } = managed;
  const erase = () => api.signers.erase({ ...path, signerId }).finally(refresh);
  return (
    <Confirmed label={t.erase} name={name} title={t.eraseTitle(name)} act={erase}>
      {t.eraseText} {unsigned && <strong>{t.eraseUnsigned}</strong>}
    </Confirmed>
  );
}

function ResendWallet({ signer }: { signer: Signer }) {
  const { signers: t } = useCompanyTexts().admin;
  const present = usePeople().people?.find(({ userId }) => userId === signer.userId)?.walletAddress;
  const named = signer.walletAddress ?? "";
  const usual = signer.walletStolen ? t.stolenHint : t.walletHint;
  const hint = present && !sameAddress(present, named) ? t.walletChanged(present) : usual;
  return (
    <AddressField
      label={t.wallet}
      hint={hint}
      name="wallet"
      required={signer.walletStolen}
      defaultValue={signer.walletStolen ? "" : named}
    />
  );
}

export function Resend(props: Props & { signer: Signer; onDone(message: string): void }) {
  const { managed, signer, signerId, name, onDone } = props;
  const { admin, directory } = useCompanyTexts();
  const t = admin.signers;
  const { api, path, refresh } = managed;
  async function resend({ wallet, email }: Values) {
    await api.signers.resend({ ...path, signerId }, wallet, email).finally(refresh);
    onDone(signer.queued ? t.resentLater(name) : t.resent(name));
  }
  return (
    <DialogButton
      label={t.resend}
      button={{ look: "quiet", "aria-label": `${t.resend}: ${name}` }}
      title={t.resendTitle(name)}
      submit={t.resend}
      onSubmit={resend}
    >
      <p className="muted">{signer.queued ? t.resendQueued : t.resendText}</p>
      {signer.method === "EMAIL" ? (
        <EmailField label={directory.email} hint={t.emailHint} name="email" defaultValue={signer.email ?? ""} />
      ) : (
        <ResendWallet signer={signer} />
      )}
    </DialogButton>
  );
}
