import { type ReactNode, useState } from "react";
import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { useCompany } from "../company";
import { SheetPreview } from "./SheetPreview";
import { useSheet } from "./useSheet";

interface Props {
  list: "signers" | "readers";
  onAdd(rows: Schema<"ImportRow">[]): void;
  /** Other ways to add, shown beside this one's button. */
  children?: ReactNode;
}

/** Adds the people of a CSV file to a form. Nobody is asked until that form is sent. */
export function ListImport({ list, onAdd, children }: Props) {
  const { sheet: t } = useCompanyTexts().directory;
  const { api, path } = useCompany();
  const [open, setOpen] = useState(false);
  const sheet = useSheet((bytes) => api.members.readList(path, list, bytes));
  const rows = sheet.report?.rows.filter(({ action }) => action === "ADD") ?? [];
  function toggle() {
    sheet.pick(undefined);
    setOpen(!open);
  }
  function add() {
    onAdd(rows);
    toggle();
  }
  return (
    <>
      <div className="row">
        {children}
        <Button icon={open ? "cross" : "file"} aria-expanded={open} onClick={toggle}>
          {open ? t.discard : t.fromFile}
        </Button>
      </div>
      {open && <SheetPreview sheet={sheet} list={list} unfinished={sheet.file && t.unfinished} />}
      {sheet.usable && (
        <Button look="primary" onClick={add}>
          {t.add(rows.length)}
        </Button>
      )}
    </>
  );
}
