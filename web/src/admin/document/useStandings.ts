import useSWR from "swr";
import { useFeatures } from "../../guest/useFeatures";
import type { Managed } from "./managed";

/** What the chain says of each signer's wallet, by signer id. A verification reads them all in one call. */
export function useStandings({ api, path, document, signers }: Managed) {
  const features = useFeatures().data;
  const wanted =
    (features?.stolenWallets || features?.profiles) && signers.some((it) => it.signedAt && it.walletAddress);
  return useSWR(
    wanted ? ["standings", path, document.signed] : null,
    async () => new Map((await api.documents.verify(path)).signers.map(({ id, standing }) => [id, standing])),
    { revalidateOnFocus: false, keepPreviousData: true, errorRetryCount: 2 },
  ).data;
}
