import type { Contents } from "../document/contents";

let kept: Contents | undefined;

/** Carries the file that was picked in self-service to the signing page and back. */
export const ownCopy = {
  keep(contents: Contents) {
    kept = contents;
  },
  of: (documentHash: string) => (kept?.hash === documentHash ? kept.file : undefined),
};
