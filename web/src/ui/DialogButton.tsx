import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import { Button, type ButtonProps } from "./Button";
import { Form, type FormProps } from "./Form";

type DialogProps = Pick<FormProps, "submit" | "onSubmit" | "disabled" | "children"> & { title: string };

// The browser's own modal traps the focus, closes on Escape, and gives the focus back.
function Dialog({ title, onSubmit, onClosed, ...form }: DialogProps & { onClosed(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClosed}>
      <h2 id={id}>{title}</h2>
      <Form
        {...form}
        onCancel={close}
        onSubmit={async (values) => {
          await onSubmit(values);
          close();
        }}
      />
    </dialog>
  );
}

type OpenerProps = { label: ReactNode; button?: ButtonProps; onClosed?(): void };

/** A button that asks, in a form of its own, before it acts. */
export function DialogButton({ label, button, onClosed, ...dialog }: DialogProps & OpenerProps) {
  const [open, setOpen] = useState(false);
  function closed() {
    setOpen(false);
    onClosed?.();
  }
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onClick={() => setOpen(true)}>
        {label}
      </Button>
      {open && <Dialog {...dialog} onClosed={closed} />}
    </>
  );
}
