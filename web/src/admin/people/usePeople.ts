import { useMemo } from "react";
import type { Schema } from "../../client";
import { usePracticeAddress } from "../../local/usePracticeAddress";
import { useCompany } from "../company";
import { useEveryItem } from "../useEveryItem";

export type Person = Schema<"Signatory">;

/** Everyone who can be asked to sign or read, by name. Locally, one without a wallet gets their practice wallet. */
export function usePeople() {
  const { api, path } = useCompany();
  const practiceAddress = usePracticeAddress();
  const list = useEveryItem(["signatories", path], (paging) => api.members.signatories(path, paging));
  const { query } = list;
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
  /** A file may name someone who became a member after the list was read. */
  function expect(some: { userId: string | null }[]) {
    const known = new Set(people?.map(({ userId }) => userId));
    if (some.some(({ userId }) => userId && !known.has(userId))) query.mutate();
  }
  return { ...list, people, expect };
}
