import { useState } from "react";
import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { Heading } from "../../ui/Heading";
import { Pending } from "../../ui/Pending";
import { FreshSecret } from "../FreshSecret";
import { useWebhooks } from "./useWebhooks";
import { WebhookDialog } from "./WebhookDialog";
import { WebhookRow } from "./WebhookRow";

export function WebhooksPage() {
  const { webhooks: t } = useCompanyTexts();
  const query = useWebhooks();
  const [fresh, setFresh] = useState<Schema<"Webhook">>();

  async function changed(webhook: Schema<"Webhook">) {
    await query.mutate();
    if (webhook.secret) setFresh(webhook);
  }

  // If the list failed to load, this is still the only sight of the secret.
  const alive = query.error || query.data?.some(({ id }) => id === fresh?.id);
  return (
    <div className="stack">
      <header className="page-head">
        <div>
          <Heading>{t.title}</Heading>
          <p className="muted">{t.intro}</p>
        </div>
        {query.data && <WebhookDialog onSaved={changed} />}
      </header>
      {fresh?.secret && alive && (
        <FreshSecret title={t.shownOnce(fresh.description ?? fresh.url)} secret={fresh.secret} copyLabel={t.copy} />
      )}
      <div className="card flush">
        {!query.data && <Pending query={query} />}
        {query.data?.length === 0 && <p className="empty">{t.none}</p>}
        <ul className="rows">
          {query.data?.map((webhook) => (
            <WebhookRow key={webhook.id} webhook={webhook} onChanged={changed} />
          ))}
        </ul>
      </div>
    </div>
  );
}
