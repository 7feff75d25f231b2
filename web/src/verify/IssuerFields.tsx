import { apiWith } from "../api";
import { bodyOf } from "../client";
import { AddressField, Select } from "../ui/Field";
import { FilePicker } from "../ui/FilePicker";
import type { Settings } from "./job";
import { useVerifyTexts } from "./texts";

/** How the person knows the issuer, which the evidence itself cannot prove. */
export type Pin = { kind: "deployment" | "registry" | "keys" | "none"; registry?: string; keys?: File };

async function thisSite(): Promise<Settings> {
  const api = apiWith();
  // A site that does not seal has no CA. Without one, signers' seals stay unconfirmed.
  const ca = bodyOf(api.http.GET("/.well-known/rubrica-ca.sha256.txt", { parseAs: "text" })).catch(() => "");
  const keys = new TextEncoder().encode(JSON.stringify(await api.serviceKeys()));
  return { keys, signersCa: /^[\da-f]{64}\b/.exec(await ca)?.[0] };
}

export async function pinOf({ kind, registry, keys }: Pin): Promise<Settings> {
  if (kind === "deployment") return thisSite();
  return { registry: registry?.trim(), keys: keys && new Uint8Array(await keys.arrayBuffer()) };
}

export function IssuerFields({ pin, onChange }: { pin: Pin; onChange(pin: Pin): void }) {
  const { issuer: t } = useVerifyTexts().verify;
  return (
    <>
      <Select
        label={t.label}
        hint={t.hints[pin.kind]}
        options={{ deployment: t.deployment(location.host), ...t.others }}
        value={pin.kind}
        onChange={({ target }) => onChange({ kind: target.value as Pin["kind"] })}
      />
      {pin.kind === "registry" && (
        <AddressField
          label={t.registry}
          required
          onChange={({ target }) => onChange({ ...pin, registry: target.value })}
        />
      )}
      {pin.kind === "keys" && (
        <FilePicker label={t.keys} file={pin.keys} onPick={(keys) => onChange({ ...pin, keys })} />
      )}
    </>
  );
}
