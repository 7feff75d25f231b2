import useSWRImmutable from "swr/immutable";
import { apiWith } from "../api";
import { dataOf } from "../client";
import { code, Facts } from "../ui/Facts";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { Time } from "../ui/Time";
import { useVerifyTexts } from "./texts";

/** A link's SHA-256 as the API writes it, unless it is none. */
export const hashIn = (text: string | null) =>
  /^(?:0x)?[\da-f]{64}$/.exec(text?.trim().toLowerCase() ?? "")?.[0].replace(/^(0x)?/, "0x");

const lookUp = (documentHash: string) =>
  dataOf(apiWith().http.GET("/api/v1/verify", { params: { query: { documentHash } } }));

/** What the service says of the hash in a certificate's QR code. */
export function Lookup({ hash }: { hash: string | undefined }) {
  const t = useVerifyTexts();
  const { lookup: texts } = t.verify;
  const query = useSWRImmutable(hash && ["lookup", hash], ([, documentHash]: string[]) => lookUp(`${documentHash}`));
  if (!hash) return <Notice tone="warn">{texts.malformed}</Notice>;
  return (
    <section aria-label={texts.title} className="card stack tight">
      <h2>{texts.title}</h2>
      <Facts of={[[t.details.hash, code(hash)]]} />
      {query.data ? <p>{query.data.length > 0 ? texts.found : texts.none}</p> : <Pending query={query} />}
      {query.data?.map(({ documentId, anchoredAt, blockchainTxHash }) => (
        <Facts
          key={documentId}
          of={[
            [t.verify.recordedAt, <Time key="anchored" value={anchoredAt} />],
            [t.verify.receipt.documentId, code(documentId)],
            [texts.transaction, code(blockchainTxHash)],
          ]}
        />
      ))}
      <Notice tone="plain">{texts.ask}</Notice>
    </section>
  );
}
