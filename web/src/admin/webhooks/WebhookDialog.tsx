import { useState } from "react";
import type { Schema } from "../../client";
import { named } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { DialogButton } from "../../ui/DialogButton";
import { Checkbox, Field } from "../../ui/Field";
import type { Values } from "../../ui/Form";
import { useCompany } from "../company";

type Webhook = Schema<"Webhook">;
type EventType = Schema<"EventType">;

const EVENT = "event:";

function EventChoices({ chosen }: { chosen: EventType[] | null | undefined }) {
  const { webhooks: t, admin } = useCompanyTexts();
  const [all, setAll] = useState(!chosen);
  const names: Record<EventType, string> = admin.audit.events;
  // One that a newer service added must not be dropped by an edit.
  const types = [...new Set([...(Object.keys(names) as EventType[]), ...(chosen ?? [])])];
  return (
    <>
      <Checkbox
        label={t.allEvents}
        hint={t.allEventsHint}
        name="all"
        checked={all}
        onChange={({ target }) => setAll(target.checked)}
      />
      <fieldset className="bare" aria-label={t.events} hidden={all}>
        <div className="choices stack tight">
          {types.map((type) => (
            <Checkbox
              key={type}
              label={named(names, type)}
              hint={type}
              name={EVENT + type}
              defaultChecked={chosen?.includes(type)}
            />
          ))}
        </div>
      </fieldset>
    </>
  );
}

/** Adds a webhook, or edits the one given. */
export function WebhookDialog({ webhook, onSaved }: { webhook?: Webhook; onSaved(saved: Webhook): unknown }) {
  const { webhooks: t, directory } = useCompanyTexts();
  const { api, path } = useCompany();

  async function save({ url = "", description, all, ...rest }: Values) {
    const events = all ? null : Object.keys(rest).map((name) => name.slice(EVENT.length) as EventType);
    const body = { url, description, events };
    await onSaved(
      await (webhook
        ? api.webhooks.put({ ...path, webhookId: webhook.id }, { ...body, enabled: webhook.enabled })
        : api.webhooks.create(path, body)),
    );
  }

  return (
    <DialogButton
      label={webhook ? directory.edit : t.add}
      button={
        webhook
          ? { look: "quiet", "aria-label": `${directory.edit}: ${webhook.description ?? webhook.url}` }
          : { look: "primary", icon: "plus" }
      }
      title={webhook ? t.edit : t.add}
      submit={directory.save}
      onSubmit={save}
    >
      <Field
        label={t.url}
        hint={t.urlHint}
        name="url"
        type="url"
        required
        placeholder="https://"
        defaultValue={webhook?.url}
      />
      <Field label={t.description} name="description" autoComplete="off" defaultValue={webhook?.description ?? ""} />
      <EventChoices chosen={webhook?.events} />
    </DialogButton>
  );
}
