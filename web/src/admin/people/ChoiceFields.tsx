import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { EmailField, Field, Options } from "../../ui/Field";
import { type Choice, MAX_ORDER } from "./choices";
import type { Person } from "./usePeople";

interface Props {
  choice: Choice;
  ordered: boolean;
  onChange(change: Partial<Choice>): void;
}

/** In which role, by which method and in which group one person signs. */
export function Terms({ choice, ordered, onChange, name, member }: Props & { name: string; member?: Person }) {
  const { admin, signerRoles } = useCompanyTexts();
  const t = admin.picker;
  const walletAddress = choice.walletAddress ?? member?.walletAddress ?? undefined;
  return (
    <div className="row">
      <select
        aria-label={t.roleOf(name)}
        value={choice.role}
        onChange={({ target }) => onChange({ role: target.value as Choice["role"] })}
      >
        <Options of={signerRoles} />
      </select>
      {member && (
        <select
          aria-label={t.methodOf(name)}
          value={choice.method}
          onChange={({ target }) =>
            onChange({ method: target.value as Choice["method"], walletAddress, name, email: member.email })
          }
        >
          <Options of={walletAddress ? admin.methods : { EMAIL: admin.methods.EMAIL }} />
        </select>
      )}
      {ordered && (
        <label className="row unbroken small">
          {t.group}
          <input
            className="short"
            type="number"
            min={1}
            max={MAX_ORDER}
            aria-label={t.groupOf(name)}
            value={choice.order ?? ""}
            onChange={({ target }) => onChange({ order: target.value ? Number(target.value) : undefined })}
          />
        </label>
      )}
    </div>
  );
}

/** Someone who signs by mail, and need not be a member. */
export function Outsider({ number, onRemove, ...props }: Props & { number: number; onRemove(): void }) {
  const { admin, directory } = useCompanyTexts();
  const { choice, onChange } = props;
  const label = admin.picker.outsider(number);
  return (
    <fieldset className="bare stack tight grow" aria-label={label}>
      <div className="pair even">
        <Field
          label={directory.name}
          required
          pattern=".*\S.*"
          autoComplete="off"
          autoFocus={!choice.email}
          value={choice.name}
          onChange={({ target }) => onChange({ name: target.value })}
        />
        <EmailField
          label={directory.email}
          value={choice.email}
          onChange={({ target }) => onChange({ email: target.value })}
        />
      </div>
      <div className="row between">
        <Terms {...props} name={choice.name || label} />
        <Button look="quiet" aria-label={`${admin.signers.remove}: ${choice.name || label}`} onClick={onRemove}>
          {admin.signers.remove}
        </Button>
      </div>
    </fieldset>
  );
}
