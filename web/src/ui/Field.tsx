import { type ComponentProps, type ReactNode, useId } from "react";

type Labels = { label: string; hint?: string };
type Wiring = { id: string; "aria-describedby"?: string };

function Labelled({ label, hint, control }: Labels & { control(wiring: Wiring): ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labels & ComponentProps<"input">) {
  return <Labelled label={label} hint={hint} control={(wiring) => <input {...wiring} {...input} />} />;
}

export function AddressField(props: Labels & ComponentProps<"input">) {
  return (
    <Field className="mono" pattern="\s*(0x)?[0-9a-fA-F]{40}\s*" placeholder="0x…" spellCheck={false} {...props} />
  );
}

/** Browsers take an address with no dot in its domain, and the API does not. */
export function EmailField(props: Labels & ComponentProps<"input">) {
  return <Field type="email" required pattern=".+@.+\..+" autoComplete="off" {...props} />;
}

export function ReasonField({ required, ...labels }: Labels & { required?: boolean }) {
  return (
    <Labelled
      {...labels}
      control={(wiring) => <textarea {...wiring} name="reason" required={required} rows={3} maxLength={500} />}
    />
  );
}

export function Options({ of }: { of: Record<string, string> }) {
  return Object.entries(of).map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));
}

type SelectProps = Labels & ComponentProps<"select"> & { options: Record<string, string> };

export function Select({ label, hint, options, ...select }: SelectProps) {
  const control = (wiring: Wiring) => (
    <select {...wiring} {...select}>
      <Options of={options} />
    </select>
  );
  return <Labelled label={label} hint={hint} control={control} />;
}

/** With `type="radio"`, one of a group. */
export function Checkbox({ label, hint, ...input }: Labels & ComponentProps<"input">) {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}
