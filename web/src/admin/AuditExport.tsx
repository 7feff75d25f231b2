import { save } from "../document/Download";
import { useCompanyTexts } from "../i18n/company";
import { DialogButton } from "../ui/DialogButton";
import { Select } from "../ui/Field";
import type { Values } from "../ui/Form";
import { useCompany } from "./company";

export function AuditExport() {
  const { exporting: t } = useCompanyTexts().admin;
  const { api, path } = useCompany();
  async function run({ format }: Values) {
    for await (const part of api.companies.auditExport(path, format === "json" ? "json" : "csv")) save(part);
  }
  return (
    <DialogButton
      label={t.open}
      button={{ look: "quiet", icon: "download" }}
      title={t.open}
      submit={t.run}
      onSubmit={run}
    >
      <p className="muted">{t.text}</p>
      <Select label={t.format} name="format" options={t.formats} />
    </DialogButton>
  );
}
