import { useRef, useState } from "react";
import type { Schema } from "../../client";

/** The API's limit. A gateway would turn a far larger file away with no answer that a page can read. */
const MAX_BYTES = 2 * 2 ** 20;

interface State {
  file?: File;
  /** As they were previewed, whatever happens to the file afterwards. Only the API decodes them. */
  bytes?: Blob;
  report?: Schema<"ImportReport">;
  problem?: "tooLarge" | "unreadable";
  error?: unknown;
}

/** A CSV file from the person's device, and what the API makes of it. */
export function useSheet(preview: (bytes: Blob) => Promise<Schema<"ImportReport">>) {
  const [state, setState] = useState<State>({});
  const latest = useRef<File>(undefined);

  async function examine(file: File): Promise<State> {
    if (file.size > MAX_BYTES) return { problem: "tooLarge" };
    const buffer = await file.arrayBuffer().catch(() => undefined);
    if (!buffer) return { problem: "unreadable" };
    const bytes = new Blob([buffer]);
    return preview(bytes).then(
      (report) => ({ bytes, report }),
      (error) => ({ error }),
    );
  }

  async function pick(file: File | undefined) {
    latest.current = file;
    setState({ file });
    const found = file && (await examine(file));
    if (latest.current === file) setState({ file, ...found });
  }

  const { report } = state;
  const usable = report !== undefined && report.errors.length === 0 && report.added + report.updated > 0;
  return { ...state, pick, usable };
}

export type Sheet = ReturnType<typeof useSheet>;
