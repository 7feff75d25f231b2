import type { DocumentPath, Rubrica, RubricaDocument } from "../client";
import { useTexts } from "../i18n";
import { SealedDownloads } from "../sealing/SealedDownloads";
import { Download } from "./Download";

export function Downloads({ api, path, document }: { api: Rubrica; path: DocumentPath; document: RubricaDocument }) {
  const { document: t } = useTexts();
  const complete = document.status === "FULLY_SIGNED" || document.status === "CLOSED";
  return (
    <div className="stack tight">
      {complete && <SealedDownloads api={api} path={path} document={document} />}
      {document.file && document.status !== "DRAFT" && (
        <Download label={t.download} fetchFile={() => api.documents.file(path)} />
      )}
      {complete && (
        <>
          <Download label={t.downloadEvidence} fetchFile={() => api.documents.evidence(path)} />
          <p className="muted small">{t.keepBoth}</p>
        </>
      )}
    </div>
  );
}
