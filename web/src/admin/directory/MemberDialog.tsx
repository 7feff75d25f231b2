import type { Schema } from "../../client";
import { LANGUAGE_NAMES, type Locale } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { usePracticeAddress } from "../../local/usePracticeAddress";
import { DialogButton } from "../../ui/DialogButton";
import { AddressField, Field, Select } from "../../ui/Field";
import type { Values } from "../../ui/Form";
import { useCompany } from "../company";

/** Adds a member, or edits the one given. */
export function MemberDialog({
  member,
  onSaved,
}: {
  member?: Schema<"Member">;
  onSaved(member: Schema<"Member">): unknown;
}) {
  const { directory: t, memberRoles } = useCompanyTexts();
  const { api, path } = useCompany();
  const practiceAddress = usePracticeAddress();

  async function save({ name = "", email = "", role, wallet, locale }: Values) {
    const saved = await api.members.put(
      { ...path, userId: member?.userId ?? crypto.randomUUID() },
      {
        name,
        email,
        role: role as Schema<"MemberRole">,
        walletAddress: wallet ?? practiceAddress?.(email),
        locale: locale as Locale | undefined,
      },
    );
    await onSaved(saved);
  }

  return (
    <DialogButton
      label={member ? t.edit : t.add}
      button={member ? { look: "quiet", "aria-label": `${t.edit}: ${member.name}` } : { look: "primary", icon: "plus" }}
      title={member?.name ?? t.add}
      submit={t.save}
      onSubmit={save}
    >
      <Field label={t.name} name="name" required autoComplete="off" defaultValue={member?.name} />
      <Field label={t.email} name="email" type="email" required autoComplete="off" defaultValue={member?.email} />
      <Select
        label={t.role}
        hint={t.roleHint}
        name="role"
        options={memberRoles}
        defaultValue={member?.role ?? "INVESTOR"}
      />
      <Select
        label={t.language}
        name="locale"
        options={{ "": t.documentLanguage, ...LANGUAGE_NAMES }}
        defaultValue={member?.locale ?? ""}
      />
      <AddressField
        label={t.wallet}
        hint={practiceAddress ? t.practiceWalletHint : t.walletHint}
        name="wallet"
        defaultValue={member?.walletAddress ?? ""}
      />
    </DialogButton>
  );
}
