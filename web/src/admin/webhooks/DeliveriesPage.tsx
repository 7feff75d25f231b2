import { useEffect } from "react";
import { Link } from "wouter";
import type { Schema, WebhookPath } from "../../client";
import { named } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { routes } from "../../routes";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/Failure";
import { Heading } from "../../ui/Heading";
import { Notice, Tag } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { Time } from "../../ui/Time";
import { useTask } from "../../ui/useTask";
import { useCompany } from "../company";
import { usePages } from "../usePages";
import { useWebhooks } from "./useWebhooks";

const TONES = { PENDING: "warn", DELIVERED: "good", FAILED: "bad" } as const;
const PACE_MS = 5000;

interface RowProps {
  delivery: Schema<"WebhookDelivery">;
  path: WebhookPath;
  enabled: boolean;
  refresh(): Promise<unknown>;
}

function DeliveryRow({ delivery, path, enabled, refresh }: RowProps) {
  const { webhooks, admin, moment } = useCompanyTexts();
  const t = webhooks.log;
  const { api } = useCompany();
  const task = useTask();
  const { id, type, documentId, status, attempts, nextAttemptAt, createdAt } = delivery;
  const name = named(admin.audit.events, type);
  const redeliver = () => api.webhooks.redeliver({ ...path, deliveryId: id }).finally(refresh);
  return (
    <li>
      <div className="grow">
        <strong>{name}</strong>
        <small>
          <Time value={createdAt} /> {nextAttemptAt && ` · ${t.next(moment(nextAttemptAt))}`}
        </small>
        <details>
          <summary>{t.attempts(attempts.length)}</summary>
          <ol className="timeline small">
            {attempts.map(({ at, status, failure }, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: two attempts can have one time
              <li key={index}>
                <Time value={at} /> · {failure ? named(t.failures, failure) : `HTTP ${status}`}
              </li>
            ))}
          </ol>
          <code>
            {type} · webhook-id {id}
          </code>
        </details>
        <Failure error={task.error} />
        <div className="row actions">
          <Link className="button quiet" href={routes.document({ ...path, documentId })}>
            {t.document}
          </Link>
          {enabled && (
            <Button
              look="quiet"
              aria-label={`${t.again}: ${name}`}
              busy={task.busy}
              onClick={() => task.run(redeliver)}
            >
              {t.again}
            </Button>
          )}
        </div>
      </div>
      <Tag tone={TONES[status]}>{t.states[status]}</Tag>
    </li>
  );
}

export function DeliveriesPage({ webhookId }: { webhookId: string }) {
  const { webhooks, showMore } = useCompanyTexts();
  const t = webhooks.log;
  const { api, path: company } = useCompany();
  const path = { ...company, webhookId };
  const webhook = useWebhooks().data?.find(({ id }) => id === webhookId);
  const { query, items, more } = usePages(["deliveries", path], (paging) => api.webhooks.deliveries(path, paging));
  const { mutate } = query;
  useEffect(() => {
    const timer = setInterval(() => document.hidden || mutate(), PACE_MS);
    return () => clearInterval(timer);
  }, [mutate]);
  return (
    <div className="stack">
      <header>
        <Heading>{t.title}</Heading>
        <p className="muted">{webhook ? `${webhook.url} · ${t.kept}` : t.kept}</p>
      </header>
      {webhook?.enabled === false && <Notice tone="warn">{t.off}</Notice>}
      <div className="card flush">
        {!items && <Pending query={query} />}
        {items?.length === 0 && <p className="empty">{t.none}</p>}
        <ul className="rows">
          {items?.map((delivery) => (
            <DeliveryRow
              key={delivery.id}
              delivery={delivery}
              path={path}
              enabled={webhook?.enabled !== false}
              refresh={() => mutate()}
            />
          ))}
        </ul>
      </div>
      {more && <Button onClick={more}>{showMore}</Button>}
    </div>
  );
}
