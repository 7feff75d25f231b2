import type { RubricaDocument } from "../client";
import { DocumentPicker } from "../document/DocumentPicker";
import { MatchingFile } from "../document/MatchingFile";
import { useTexts } from "../i18n";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { isSelfService } from "./request";
import type { Reading } from "./useReading";

export function DocumentPane({ document, reading }: { document: RubricaDocument; reading: Reading }) {
  const { signing: t, document: words, guest } = useTexts();
  const { matching, differs, stored, picked } = reading;
  const mismatch = document.file ? t.storedDiffers : t.copyDiffers;
  const own = isSelfService(document);
  return (
    <section className="reading stack" aria-label={words.label}>
      {!document.file && !(own && (matching || picked.reading)) && (
        <div className="card stack">
          <h2>{t.ownCopy.title}</h2>
          <p className="muted">{own ? guest.self.pickAgain : t.ownCopy.text(document.companyName)}</p>
          <DocumentPicker label={t.ownCopy.pick} picked={picked} />
        </div>
      )}
      {document.file && !stored.data && <Pending query={stored} label={words.opening} />}
      {differs && (
        <Notice tone="bad" title={mismatch.title}>
          {own ? guest.self.differs.text : mismatch.text(document.companyName)}
        </Notice>
      )}
      {matching && <MatchingFile document={document} contents={matching} assurance={t.matches} />}
    </section>
  );
}
