import type { ComponentType, ReactNode } from "react";
import { useTexts } from "../i18n";
import { Button } from "./Button";
import { Failure } from "./Failure";
import { useTask } from "./useTask";

/** A form's trimmed values by name. One that was left empty is absent. */
export type Values = Record<string, string | undefined>;

export interface FormProps {
  submit: string;
  onSubmit(values: Values): unknown;
  onCancel?(): void;
  disabled?: boolean;
  wide?: boolean;
  /** For errors that `Failure` cannot explain. */
  failure?: ComponentType<{ error: unknown }>;
  children?: ReactNode;
}

function valuesOf(form: HTMLFormElement): Values {
  const entries = [...new FormData(form)].map(([name, value]) => [name, String(value).trim() || undefined]);
  return Object.fromEntries(entries);
}

export function Form({
  submit,
  onSubmit,
  onCancel,
  disabled,
  wide,
  failure: Explained = Failure,
  children,
}: FormProps) {
  const t = useTexts();
  const task = useTask();
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const values = valuesOf(event.currentTarget);
        task.run(() => onSubmit(values));
      }}
    >
      {children}
      <Explained error={task.error} />
      <div className="row end">
        {onCancel && <Button onClick={onCancel}>{t.back}</Button>}
        <Button type="submit" look="primary" className={wide ? "wide" : ""} busy={task.busy} disabled={disabled}>
          {submit}
        </Button>
      </div>
    </form>
  );
}
