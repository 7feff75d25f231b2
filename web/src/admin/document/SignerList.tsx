import { useState } from "react";
import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { DialogButton } from "../../ui/DialogButton";
import { Failure } from "../../ui/Failure";
import { Notice } from "../../ui/Notice";
import { useTask } from "../../ui/useTask";
import { type Choice, canBeSent, toSigner } from "../people/choices";
import { SignerPicker } from "../people/SignerPicker";
import { canBeReminded, isLost, type Managed } from "./managed";
import { SignerRow } from "./SignerRow";
import { useStandings } from "./useStandings";

function AddSigners({ managed: { api, path, signers, refresh } }: { managed: Managed }) {
  const { signers: t } = useCompanyTexts().admin;
  const [chosen, setChosen] = useState<Choice[]>([]);
  async function ask() {
    await api.signers.request(path, chosen.map(toSigner)).finally(refresh);
    setChosen([]);
  }
  return (
    <DialogButton
      label={t.add}
      button={{ icon: "plus" }}
      title={t.add}
      submit={t.ask}
      disabled={!chosen[0] || !canBeSent(chosen)}
      onSubmit={ask}
    >
      <SignerPicker
        chosen={chosen}
        onChange={setChosen}
        lastGroup={Math.max(0, ...signers.map(({ order }) => order ?? 0))}
      />
    </DialogButton>
  );
}

export function SignerList({ managed }: { managed: Managed }) {
  const { admin, signedCount } = useCompanyTexts();
  const t = admin.signers;
  const { api, path, document, signers, editable, refresh } = managed;
  const task = useTask();
  const [done, setDone] = useState<string>();
  const standings = useStandings(managed);

  const remind = () =>
    task.run(async () => {
      const { signerIds } = await api.signers.remindAll(path).finally(refresh);
      setDone(t.reminded(signerIds.length));
    });
  const closeList = () => task.run(() => api.signers.request(path, []).finally(refresh));

  return (
    <section className="card stack tight">
      <div className="row between">
        <h2>{t.title}</h2>
        {signers.length > 0 && <span className="muted small">{signedCount(document.signed, signers.length)}</span>}
      </div>
      {signers.length === 0 && <p className="muted">{t.none}</p>}
      <ul className="rows">
        {signers
          .toSorted((one, other) => (one.order ?? 0) - (other.order ?? 0))
          .map((signer) => (
            <SignerRow
              key={signer.id}
              signer={signer}
              standing={standings?.get(signer.id)}
              managed={managed}
              onDone={setDone}
            />
          ))}
      </ul>
      {done && editable && <Notice tone="good">{done}</Notice>}
      <Failure error={task.error} />
      {editable && signers.some((signer) => isLost(signer, document)) && <Notice tone="warn">{t.erasedParty}</Notice>}
      {editable && document.more && <Notice tone="warn">{t.listOpen}</Notice>}
      {editable && document.status !== "DRAFT" && (
        <div className="row">
          <AddSigners managed={managed} />
          {signers.some(canBeReminded) && (
            <Button busy={task.busy} onClick={remind}>
              {t.remind}
            </Button>
          )}
          {document.more && <Button onClick={closeList}>{t.closeList}</Button>}
        </div>
      )}
    </section>
  );
}
