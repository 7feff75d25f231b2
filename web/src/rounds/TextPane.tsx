import useSWRImmutable from "swr/immutable";
import { readContents } from "../document/contents";
import { DocumentPicker } from "../document/DocumentPicker";
import { MatchingFile } from "../document/MatchingFile";
import { usePickedFile } from "../document/usePickedFile";
import { useCompanyTexts } from "../i18n/company";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import type { Visit } from "./AcknowledgePage";

/** The bytes in front of the reader, stored or their own copy. `matching` has them if they are the document. */
export function useText({ api, path, document }: Visit) {
  const downloadable = document.file && document.status !== "DRAFT";
  const stored = useSWRImmutable(downloadable ? ["file", document.id, document.documentHash] : null, async () =>
    readContents(await api.documents.file(path)),
  );
  const picked = usePickedFile();
  const contents = document.file ? stored.data : picked.contents;
  return { stored, picked, contents, matching: contents?.hash === document.documentHash ? contents : undefined };
}

export function TextPane({ visit: { document }, text }: { visit: Visit; text: ReturnType<typeof useText> }) {
  const { signing, rounds, document: words } = useCompanyTexts();
  const t = rounds.reading.pane;
  const { stored, picked, contents, matching } = text;
  return (
    <section className="reading stack" aria-label={words.label}>
      {!document.file && (
        <div className="card stack">
          <h2>{signing.ownCopy.title}</h2>
          <p className="muted">{signing.ownCopy.text(document.companyName)}</p>
          <DocumentPicker label={signing.ownCopy.pick} picked={picked} />
        </div>
      )}
      {document.file && !contents && <Pending query={stored} label={words.opening} />}
      {contents && !matching && (
        <Notice tone="bad" title={t.differs}>
          {document.file ? t.storedDiffers : signing.copyDiffers.text(document.companyName)}
        </Notice>
      )}
      {matching && <MatchingFile document={document} contents={matching} assurance={t.matches} />}
    </section>
  );
}
