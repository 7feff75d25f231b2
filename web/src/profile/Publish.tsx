import { type ReactNode, useState } from "react";
import { ChainFailure } from "../chain/ChainFailure";
import { useProfileTexts } from "../i18n/profile";
import { Button } from "../ui/Button";
import { Checkbox } from "../ui/Field";
import { Form, type Values } from "../ui/Form";
import { Notice } from "../ui/Notice";

interface Props {
  label: string;
  /** Says exactly what becomes public. */
  warning: string;
  act(values: Values): Promise<unknown>;
  children?: ReactNode;
}

/** Warns, and asks, before it puts anything on the chain. Not a modal, which would cover Privy's own prompt. */
export function Publish({ label, warning, act, children }: Props) {
  const { profile: t } = useProfileTexts();
  const [open, setOpen] = useState(false);
  if (!open)
    return (
      <div>
        <Button onClick={() => setOpen(true)}>{label}</Button>
      </div>
    );
  return (
    <Form
      submit={t.publish}
      failure={ChainFailure}
      onCancel={() => setOpen(false)}
      onSubmit={(values) => act(values).then(() => setOpen(false))}
    >
      {children}
      <Notice tone="warn" title={t.permanent}>
        {warning} {t.fee}
      </Notice>
      <Checkbox label={t.understood} required autoFocus={!children} />
    </Form>
  );
}
