import { isPdf } from "../verifier/pdf/recognise";
import type { Answer, Job, Settings } from "./job";

export interface Result extends Answer {
  /** The name of the file that has the signatures. */
  pdfName?: string;
}

/** In a worker, since a round of thousands takes seconds, and its memory is then given back at once. */
function ask<T>(worker: Worker, job: Job<T>): Promise<Answer> {
  return new Promise<Answer>((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message ?? "The verifier could not be loaded"));
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}

const checkEvidence = (file: File, settings: Settings) =>
  ask(new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }), { file, settings });

/** Without settings, only its signatures are checked. */
async function checkPdf(file: File, settings?: Settings): Promise<Result> {
  const worker = new Worker(new URL("./pdf-worker.ts", import.meta.url), { type: "module" });
  return { ...(await ask(worker, { file, settings })), pdfName: file.name };
}

/** Either file may be a sealed PDF, or be missing. */
export async function runVerifier(files: { document?: File; evidence?: File }, settings: Settings): Promise<Result> {
  const { document, evidence } = files;
  if (!evidence) {
    if (!document || !(await isPdf(document))) return { signatures: [] };
    return checkPdf(document, { ...settings, documentHash: undefined });
  }
  const answer = await checkEvidence(evidence, settings);
  if (answer.unreadable) return (await isPdf(evidence)) ? checkPdf(evidence, settings) : answer;
  // The evidence stands whether or not the document can be read as a PDF.
  const { signatures, pdfName } = document && (await isPdf(document)) ? await checkPdf(document) : ({} as Result);
  return { ...answer, signatures, pdfName };
}
