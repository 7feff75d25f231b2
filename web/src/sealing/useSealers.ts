import useSWRImmutable from "swr/immutable";
import type { Sealer } from "../client";
import { keptSession } from "../guest/keys";
import { useTexts } from "../i18n";
import { useMethods } from "../signing/methods";
import type { SigningRequest } from "../signing/request";

/** One button that seals. */
export interface Way {
  id: string;
  label: string;
  connect(): Promise<Sealer>;
}

/** The keys at hand that may be the one which signed. Undefined until that is known. */
export function useSealers(request: SigningRequest): Way[] | undefined {
  const { own: t } = useTexts().sealing;
  const { api, path, document, signer } = request;
  const byMail = signer.method === "EMAIL";
  const methods = useMethods(request);
  const { data: session } = useSWRImmutable(
    byMail && ["kept-session", signer.id],
    async () => (await keptSession(api, path)) ?? null,
  );
  if (byMail) {
    if (!session) return session === null ? [] : undefined;
    return [{ id: "session", label: t.seal, connect: async () => api.seals.bySession(path, document, session) }];
  }
  return methods?.map(({ id, walletName, connect }) => ({
    id,
    label: walletName ? t.sealWith(walletName) : t.seal,
    connect: async () => api.seals.byWallet(path, document, await connect()),
  }));
}
