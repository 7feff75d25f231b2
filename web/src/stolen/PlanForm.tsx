import { useState } from "react";
import useSWRImmutable from "swr/immutable";
import { apiWith } from "../api";
import { addressFrom } from "../chain/address";
import { SenderButtons } from "../chain/SenderButtons";
import { useStolenTexts } from "../i18n/stolen";
import { AddressField, Checkbox } from "../ui/Field";
import { Form } from "../ui/Form";
import { Pending } from "../ui/Pending";
import { keepPlan, PAYERS, type Payer, type Plan } from "./plan";

/** The state of any wallet's report names the relay. */
const ANY_WALLET = "0x0000000000000000000000000000000000000001";

/** Which wallet, and who pays. Both signatures name the payer, so it is settled first. */
export function PlanForm({ former }: { former?: Plan }) {
  const { stolen: t } = useStolenTexts();
  const query = useSWRImmutable("relay", () => apiWith().wallets.report(ANY_WALLET));
  const [owner, setOwner] = useState<string>(former?.owner ?? "");
  const [other, setOther] = useState("");
  const [chosen, setChosen] = useState<Payer>();
  if (!query.data) return <Pending query={query} />;

  const { relay } = query.data;
  const payer = chosen ?? (relay ? "relay" : "owner");
  function begin() {
    const forwarder = { relay: relay ?? "", owner, second: other, friend: other }[payer];
    const parties = { owner: addressFrom(owner), forwarder: addressFrom(forwarder) };
    keepPlan({ ...parties, payer: parties.owner === parties.forwarder ? "owner" : payer });
  }
  return (
    <Form submit={t.begin} onSubmit={begin}>
      <div className="card stack tight">
        <AddressField
          label={t.owner}
          hint={t.ownerHint}
          required
          value={owner}
          onChange={({ target }) => setOwner(target.value)}
        />
        <SenderButtons quiet label={t.fillFrom} act={async (sender) => setOwner(await sender.address())} />
      </div>
      <fieldset className="card stack" aria-labelledby="who-pays">
        <h2 id="who-pays">{t.whoPays}</h2>
        {PAYERS.filter((one) => one !== "relay" || relay).map((one) => (
          <Checkbox
            key={one}
            type="radio"
            name="payer"
            {...t.payers[one]}
            checked={payer === one}
            onChange={() => setChosen(one)}
          />
        ))}
        {(payer === "second" || payer === "friend") && (
          <AddressField
            label={t.payerAddress}
            required
            value={other}
            onChange={({ target }) => setOther(target.value)}
          />
        )}
      </fieldset>
      <Checkbox label={t.understood} required />
    </Form>
  );
}
