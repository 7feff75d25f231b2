import { useState } from "react";
import { addressFrom } from "../chain/address";
import { useProfileTexts } from "../i18n/profile";
import { AddressField, Field, ReasonField, Select } from "../ui/Field";
import type { Values } from "../ui/Form";
import { Notice } from "../ui/Notice";
import { type ProfileActions, X } from "./contract";
import { Publish } from "./Publish";

export function Dispute({ actions }: { actions: ProfileActions }) {
  const { dispute: t } = useProfileTexts().profile;
  const [target, setTarget] = useState("wallet");
  const [outcome, setOutcome] = useState<string>();

  async function record({ wallet, account = "", amount, reason = "" }: Values) {
    setOutcome(undefined);
    const against = wallet ? { subject: addressFrom(wallet) } : { attestationDetails: { service: X, account } };
    const seen = await actions.dispute({ ...against, amount: Number(amount), comment: reason });
    setOutcome(seen ? t.recorded : t.sent);
  }

  return (
    <section className="card stack tight">
      <h2>{t.title}</h2>
      <p className="muted">{t.text}</p>
      {outcome && <Notice tone="good">{outcome}</Notice>}
      <Publish label={t.open} warning={t.warning} act={record}>
        <Select
          label={t.against}
          options={t.targets}
          autoFocus
          value={target}
          onChange={(event) => setTarget(event.target.value)}
        />
        {target === "wallet" ? (
          <AddressField label={t.wallet} name="wallet" required />
        ) : (
          <Field
            label={t.account}
            hint={t.accountHint}
            name="account"
            required
            inputMode="numeric"
            pattern="\s*\d{1,20}\s*"
          />
        )}
        <Field
          label={t.weight}
          hint={t.weightHint}
          name="amount"
          type="number"
          required
          min={1}
          max={Number.MAX_SAFE_INTEGER}
          defaultValue={1}
        />
        <ReasonField label={t.comment} required />
      </Publish>
    </section>
  );
}
