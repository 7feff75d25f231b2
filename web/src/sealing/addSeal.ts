import type { Schema, Sealer, SealKind } from "../client";
import { hashOf } from "../document/hash";
import type { SigningRequest } from "../signing/request";
import { WalletProblem } from "../wallets/wallet";
import { bytesOf } from "./bytes";
import { draftsOf } from "./drafts";
import { digestOf, withCms } from "./prepared";

export interface SealedFile {
  file: File;
  auditHead: Schema<"Head">;
  /** The digest by which to ask for the seal's OpenTimestamps proof, if it gets one. */
  stamped?: string;
}

interface Job {
  request: SigningRequest;
  original: File;
  /** Asked only once the file is known to take a seal. */
  sealer(): Promise<Sealer>;
  /** Of the sealed file. */
  fileName: string;
}

/** Seals `base`, which is the original or a sealed copy of it. Doing so again gives the very same file. */
export async function addSeal(job: Job, base: File, kind: SealKind): Promise<SealedFile> {
  const { api, document, signer } = job.request;
  const [drafts, baseHash] = [draftsOf(signer.id), await hashOf(base)];

  async function prepare() {
    const [{ prepareSeal }, validation] = await Promise.all([import("./pdf"), api.seals.validation()]);
    const name = kind === "SIGNER" ? (signer.signerName ?? "") : document.domain.name;
    const prepared = await prepareSeal(job.original, base, { name, at: new Date(), validation });
    return { ...prepared, kind, baseHash, baseName: base.name, digest: await digestOf(base, prepared) };
  }

  const wanted = drafts.find(kind, baseHash) ?? (await prepare());
  const sealer = await job.sealer();
  const isNew = !drafts.find(kind, baseHash);
  const draft = drafts.keep(wanted);
  const { cms, auditHead, openTimestamps } = await sealer.seal(kind, draft.digest).catch((error) => {
    // It was never sent, and a later try should not bear today's date.
    if (isNew && error instanceof WalletProblem) drafts.drop(draft);
    throw error;
  });
  const sealed = withCms(base, draft, bytesOf(atob(cms)));
  const file = new File([sealed], job.fileName, { type: "application/pdf" });
  return { file, auditHead, stamped: openTimestamps ? draft.digest : undefined };
}
