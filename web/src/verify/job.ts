import type { Input, Report } from "../verifier";
import type { Bytes } from "../verifier/base64";
import { MAX_BYTES } from "../verifier/json";
import type { PdfSignature } from "../verifier/pdf";
import { UnreadableError } from "../verifier/unreadable";

export type Settings = Omit<Input, "evidence">;
export type Job<T> = { file: File; settings: T };
export type Answer = { report?: Report; signatures?: PdfSignature[]; unreadable?: string };

/** Makes the worker that calls it answer each job with `check`. */
export function serve<T>(check: (bytes: Bytes, settings: T) => Promise<Answer>): void {
  async function run({ file, settings }: Job<T>): Promise<Answer> {
    // One byte too many is enough for the verifier to refuse a file, without all of it in memory.
    const bytes = new Uint8Array(await file.slice(0, MAX_BYTES + 1).arrayBuffer());
    try {
      return await check(bytes, settings);
    } catch (error) {
      if (error instanceof UnreadableError) return { unreadable: error.message };
      throw error;
    }
  }
  addEventListener("message", ({ data }) => run(data).then((answer) => postMessage(answer), reportError));
}
