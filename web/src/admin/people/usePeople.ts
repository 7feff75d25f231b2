import { useMemo } from "react";
import useSWR from "swr";
import { everyItem, type Schema } from "../../client";
import { usePracticeAddress } from "../../local/usePracticeAddress";
import { useCompany } from "../company";

export type Person = Schema<"Signatory">;

/** Everyone who can be asked to sign or read, by name. Locally, one without a wallet gets their practice wallet. */
export function usePeople() {
  const { api, path } = useCompany();
  const practiceAddress = usePracticeAddress();
  const query = useSWR(["signatories", path], () => everyItem((paging) => api.members.signatories(path, paging)), {
    dedupingInterval: 0,
    focusThrottleInterval: 0,
  });
  const people = useMemo(() => {
    const withWallet = (person: Person): Person => {
      let address = person.walletAddress;
      return {
        ...person,
        // Derived only when it is asked for: thousands of keys would hold the page up.
        get walletAddress() {
          address ??= practiceAddress?.(person.email);
          return address;
        },
      };
    };
    return query.data?.map(withWallet).sort((one, other) => one.name.localeCompare(other.name));
  }, [query.data, practiceAddress]);
  return { query, people };
}
