import useSWR from "swr";
import { useSearchParams } from "wouter";
import { apiWith } from "../api";
import { addressFrom, isWalletAddress } from "../chain/address";
import { useStandingTexts } from "../i18n/standing";
import { AddressField } from "../ui/Field";
import { Form } from "../ui/Form";
import { Pending } from "../ui/Pending";
import { isBlank, StandingView } from "./StandingView";

export const useStanding = (wallet: string | undefined) =>
  useSWR(wallet ? ["standing", wallet] : null, () => apiWith().wallets.standing(wallet as string), {
    dedupingInterval: 0,
  });

/** Any wallet's standing. Its address is in the page's, so the answer can be linked to. */
export function Lookup() {
  const { standing: t } = useStandingTexts();
  const [params, setParams] = useSearchParams();
  const given = params.get("address") ?? "";
  const wallet = isWalletAddress(given) ? addressFrom(given) : undefined;
  const query = useStanding(wallet);
  function lookUp(typed: string) {
    const address = addressFrom(typed);
    return address === wallet ? query.mutate() : setParams({ address });
  }
  return (
    <>
      <Form submit={t.lookUp} onSubmit={({ address = "" }) => lookUp(address)}>
        <AddressField key={given} label={t.address} name="address" required defaultValue={given} />
      </Form>
      <div aria-live="polite">
        {wallet && (query.error || !query.data) && <Pending query={query} />}
        {query.data &&
          !query.error &&
          (isBlank(query.data) ? <p>{t.nothing}</p> : <StandingView standing={query.data} />)}
      </div>
    </>
  );
}
