import { type ReactNode, useState } from "react";

/** A description, in which only `code` is marked up. */
export function Prose({ text }: { text: string | undefined }) {
  if (!text) return null;
  return (
    <p className="small" lang="en">
      {/* biome-ignore lint/suspicious/noArrayIndexKey: the pieces never move */}
      {text.split("`").map((piece, index) => (index % 2 ? <code key={index}>{piece}</code> : piece))}
    </p>
  );
}

/** Draws what it holds only while it is open, since all the schemas at once are thousands of rows. */
export function Fold({
  summary,
  opened = false,
  children,
}: {
  summary: ReactNode;
  opened?: boolean;
  children: ReactNode;
}) {
  const [open, setOpen] = useState(opened);
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}
