import { useEffect } from "react";
import type { Schema } from "../../client";
import { named } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { Time } from "../../ui/Time";
import { usePages } from "../usePages";
import type { Managed } from "./managed";

type Event = Schema<"Event">;

/** One call asks as many signers. A round's events name hundreds of readers. */
const NAMES_SHOWN = 25;

function signerIdsOf({ data }: Event): string[] {
  const { signerId, signerIds, signers, readers } = data as {
    signerId?: string;
    signerIds?: string[];
    signers?: { id: string }[];
    readers?: { id: string }[];
  };
  return signerId ? [signerId] : (signerIds ?? (signers ?? readers)?.map(({ id }) => id) ?? []);
}

function ChainNotice({ chain }: { chain: Schema<"ChainVerdict"> }) {
  const { audit: t } = useCompanyTexts().admin;
  if (chain.result === "PASS") return <Notice tone="good">{t.whole(chain.events)}</Notice>;
  if (chain.result === "FAIL") return <Notice tone="bad">{t.broken(chain.seq, chain.reason ?? "")}</Notice>;
  return <Notice tone="warn">{t.unconfirmed}</Notice>;
}

export function AuditTrail({ managed: { api, path, document } }: { managed: Managed }) {
  const { admin, erased, showMore } = useCompanyTexts();
  const t = admin.audit;
  const { query, items, more } = usePages(["audit", path], (paging) => api.documents.audit(path, paging));
  const { mutate } = query;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a change to the document is a new event
  useEffect(() => void mutate(), [mutate, document.updatedAt, document.status]);

  // From the events, since a signer who was removed is no longer in the list.
  const values = new Map(items?.flatMap((event) => Object.entries(event.personal)));
  const about = (event: Event) => {
    const ids = signerIdsOf(event);
    const first = ids.slice(0, NAMES_SHOWN).map((id) => values.get(`${id}.name`)?.value ?? erased);
    const names = first.join(", ") + (ids.length > NAMES_SHOWN ? t.andMore(ids.length - NAMES_SHOWN) : "");
    const address = event.personal[`${ids[0]}.ip`]?.value;
    return address ? `${names} · IP ${address}` : names;
  };
  const chain = query.data?.at(-1)?.meta.chain;
  return (
    <section className="card stack tight">
      <h2>{t.title}</h2>
      {chain ? <ChainNotice chain={chain} /> : <Pending query={query} />}
      <ol className="timeline">
        {items?.map((event) => (
          <li key={event.seq}>
            <div className="row between">
              <span>{named(t.events, event.type)}</span>
              <small>
                <Time value={event.at} />
              </small>
            </div>
            <small>{about(event)}</small>
          </li>
        ))}
      </ol>
      {more && <Button onClick={more}>{showMore}</Button>}
    </section>
  );
}
