import type { Input, Report } from "../verifier";

export type Job = { file: File; settings: Omit<Input, "evidence"> };
export type Result = { report?: Report; unreadable?: string };

/** In a worker, since a round of thousands takes seconds, and its memory is then given back at once. */
export function runVerifier(file: File, settings: Job["settings"]): Promise<Result> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  return new Promise<Result>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message ?? "The verifier could not be loaded"));
    worker.postMessage({ file, settings } satisfies Job);
  }).finally(() => worker.terminate());
}
