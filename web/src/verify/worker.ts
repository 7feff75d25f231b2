import { MAX_BYTES, UnreadableError, verifyEvidence } from "../verifier";
import type { Job, Result } from "./run";

async function run({ file, settings }: Job): Promise<Result> {
  // One byte too many is enough for the verifier to refuse a file, without all of it in memory.
  const evidence = new Uint8Array(await file.slice(0, MAX_BYTES + 1).arrayBuffer());
  try {
    return { report: await verifyEvidence({ evidence, ...settings }) };
  } catch (error) {
    if (error instanceof UnreadableError) return { unreadable: error.message };
    throw error;
  }
}

addEventListener("message", ({ data }) => run(data).then((result) => postMessage(result), reportError));
