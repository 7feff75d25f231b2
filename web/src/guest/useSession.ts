import useSWRImmutable from "swr/immutable";
import type { Schema } from "../client";
import type { GuestSession } from "../client/guest";
import { locale } from "../i18n";
import type { SigningRequest } from "../signing/request";
import { keepKey, keptSession } from "./keys";

export interface Bound {
  calls: GuestSession;
  state: Schema<"Session">;
}

/** This browser's hold on a request. Only `begin` takes it from another, since mail scanners open links too. */
export function useSession({ api, path }: SigningRequest) {
  // By language, which the consent text follows.
  const query = useSWRImmutable(
    ["guest-session", path.signerId, locale.use()],
    async (): Promise<Bound | null> => {
      const calls = await keptSession(api, path);
      const state = await calls?.resume();
      return calls && state ? { calls, state } : null;
    },
    { keepPreviousData: true, revalidateIfStale: true, shouldRetryOnError: false, dedupingInterval: 0 },
  );
  const set = (bound: Bound) => query.mutate(bound, { revalidate: false });
  return {
    bound: query.data,
    known: query.data !== undefined || Boolean(query.error),
    set,
    refresh: () => query.mutate(),
    async begin() {
      const calls = api.guest.session(path, await keepKey(path.signerId, await api.guest.newKey()));
      await set({ calls, state: await calls.bind() });
    },
  };
}

export type Session = ReturnType<typeof useSession>;
