import type { History } from "../history/state";
import { type Finding, fail, pass, skipped, unknown } from "../report";

export function checkFile(signed: { documentHash: string } | undefined, documentHash: string | undefined): Finding {
  if (documentHash === undefined) return skipped("no document was given");
  if (!signed) return unknown("the events give no hash to compare with");
  return documentHash === signed.documentHash
    ? pass("the document is the one in the events")
    : fail(`the document's SHA-256 is ${documentHash}, not ${signed.documentHash}`);
}

export function checkCompletion({ evidenceRoot, closed, kind }: History): Finding {
  const round = kind === "ACKNOWLEDGEMENT";
  if (evidenceRoot) return pass(round ? "the round was closed" : "everyone has signed");
  if (closed) return skipped("the document was cancelled");
  return skipped(round ? "the round is still open" : "not everyone has signed");
}
