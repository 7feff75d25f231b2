import useSWRImmutable from "swr/immutable";
import { readContents } from "../document/contents";
import { usePickedFile } from "../document/usePickedFile";
import { ownCopy } from "./ownCopy";
import { isSelfService, type SigningRequest } from "./request";

/** The bytes in front of the signer, stored or their own copy, and whether they are the document. */
export function useReading({ api, path, document }: SigningRequest) {
  const downloadable = document.file && document.status !== "DRAFT";
  const stored = useSWRImmutable(downloadable ? ["file", document.id, document.documentHash] : null, async () =>
    readContents(await api.documents.file(path)),
  );
  const picked = usePickedFile(isSelfService(path) ? ownCopy.of(document.documentHash) : undefined);
  const contents = document.file ? stored.data : picked.contents;
  const matches = contents?.hash === document.documentHash;
  return { stored, picked, matching: matches ? contents : undefined, differs: Boolean(contents) && !matches };
}

export type Reading = ReturnType<typeof useReading>;
