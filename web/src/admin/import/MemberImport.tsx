import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { DialogButton } from "../../ui/DialogButton";
import { useCompany } from "../company";
import { SheetPreview } from "./SheetPreview";
import { useSheet } from "./useSheet";

export function MemberImport({ onDone }: { onDone(report: Schema<"ImportReport">): unknown }) {
  const { sheet: t } = useCompanyTexts().directory;
  const { api, path } = useCompany();
  const sheet = useSheet((bytes) => api.members.import(path, bytes, { preview: true }));
  async function run() {
    if (sheet.bytes) await onDone(await api.members.import(path, sheet.bytes));
  }
  return (
    <DialogButton
      label={t.open}
      button={{ icon: "file" }}
      title={t.membersTitle}
      submit={t.run}
      disabled={!sheet.usable}
      onSubmit={run}
      onClosed={() => sheet.pick(undefined)}
    >
      <SheetPreview sheet={sheet} list="members" />
    </DialogButton>
  );
}
