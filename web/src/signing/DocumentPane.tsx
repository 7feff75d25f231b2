import { useState } from "react";
import type { RubricaDocument } from "../client";
import { DocumentPicker } from "../document/DocumentPicker";
import { save } from "../document/Download";
import { Viewer } from "../document/Viewer";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { Pending } from "../ui/Pending";
import { isSelfService } from "./request";
import type { Reading } from "./useReading";

export function DocumentPane({ document, reading }: { document: RubricaDocument; reading: Reading }) {
  const { signing: t, document: words, guest } = useTexts();
  const { matching, differs, stored, picked } = reading;
  const [enlarged, setEnlarged] = useState(false);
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
      {matching && (
        <>
          <div className="row between">
            <p className="checked small" role="status">
              <Icon name="shield" />
              {t.matches}
            </p>
            {matching.contentType && (
              <Button look="quiet" className="enlarge" icon="search" onClick={() => setEnlarged(!enlarged)}>
                {enlarged ? t.shrink : t.enlarge}
              </Button>
            )}
            {document.file && (
              <Button look="quiet" icon="download" onClick={() => save(matching.file)}>
                {t.saveCopy}
              </Button>
            )}
          </div>
          <Viewer contents={matching} title={document.title} enlarged={enlarged} />
        </>
      )}
    </section>
  );
}
