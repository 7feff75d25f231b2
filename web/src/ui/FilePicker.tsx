import { useId, useState } from "react";
import { useTexts } from "../i18n";
import { Icon } from "./Icon";

interface Props {
  label: string;
  file: File | undefined;
  onPick(file: File): void;
  /** Why the form around it cannot be sent yet. */
  invalid?: string;
}

/** The input covers the whole box, unseen, so the browser handles clicks, keys and drops alike. */
export function FilePicker({ label, file, onPick, invalid }: Props) {
  const t = useTexts();
  const id = useId();
  const [dragging, setDragging] = useState(false);
  return (
    <div className={`picker ${dragging ? "dragging" : ""} ${file ? "filled" : ""}`}>
      <Icon name="file" />
      <label htmlFor={id}>{label}</label>
      <small id={`${id}-file`}>{file ? `${file.name} · ${t.size(file.size)}` : t.dropHint}</small>
      <input
        id={id}
        ref={(input) => input?.setCustomValidity(invalid ?? "")}
        type="file"
        aria-describedby={`${id}-file`}
        onDragEnter={() => setDragging(true)}
        onDragLeave={() => setDragging(false)}
        onDrop={() => setDragging(false)}
        onChange={({ target }) => {
          if (target.files?.[0]) onPick(target.files[0]);
          // Or the same file, once corrected, could not be chosen again.
          target.value = "";
        }}
      />
    </div>
  );
}
