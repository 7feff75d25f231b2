import { Link } from "wouter";
import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { routes } from "../../routes";
import { DialogButton } from "../../ui/DialogButton";
import { Checkbox } from "../../ui/Field";
import { Tag } from "../../ui/Notice";
import { useCompany } from "../company";
import { WebhookDialog } from "./WebhookDialog";

type Webhook = Schema<"Webhook">;

export function WebhookRow({ webhook, onChanged }: { webhook: Webhook; onChanged(changed: Webhook): unknown }) {
  const { webhooks: t, moment } = useCompanyTexts();
  const { api, path: company } = useCompany();
  const { id, url, description, events, enabled, formerSecretExpiresAt } = webhook;
  const [path, name] = [{ ...company, webhookId: id }, description ?? url];
  const action = (label: string, title: string) =>
    ({ label, title, submit: label, button: { look: "quiet", "aria-label": `${label}: ${name}` } }) as const;
  const toggle = enabled ? t.turnOff : t.turnOn;
  return (
    <li>
      <div className="grow">
        <strong>{name}</strong>
        <small>
          {[description && url, events ? t.someEvents(events.length) : t.allEvents].filter(Boolean).join(" · ")}
        </small>
        {formerSecretExpiresAt && <small>{t.formerSecret(moment(formerSecretExpiresAt))}</small>}
        <div className="row actions">
          <Link
            className="button quiet"
            href={`${routes.webhooks(company)}/${id}`}
            aria-label={`${t.log.title}: ${name}`}
          >
            {t.log.title}
          </Link>
          <WebhookDialog webhook={webhook} onSaved={onChanged} />
          <DialogButton
            {...action(toggle.label, toggle.title)}
            onSubmit={() => api.webhooks.put(path, { url, description, events, enabled: !enabled }).then(onChanged)}
          >
            <p className="muted">{toggle.text}</p>
          </DialogButton>
          <DialogButton
            {...action(t.rotate.label, t.rotate.title)}
            onSubmit={({ atOnce }) => api.webhooks.rotateSecret(path, { atOnce: Boolean(atOnce) }).then(onChanged)}
          >
            <p className="muted">{t.rotate.text}</p>
            <Checkbox label={t.atOnce} hint={t.atOnceHint} name="atOnce" />
          </DialogButton>
          <DialogButton
            {...action(t.remove.label, t.remove.title)}
            onSubmit={() => api.webhooks.remove(path).then(onChanged)}
          >
            <p className="muted">{t.remove.text}</p>
          </DialogButton>
        </div>
      </div>
      <Tag tone={enabled ? "good" : "plain"}>{enabled ? t.on : t.off}</Tag>
    </li>
  );
}
