import { useEffect, useState } from "react";
import type { DocumentPath, Rubrica, RubricaDocument, Schema } from "../client";
import { Download, save } from "../document/Download";
import { useFeatures } from "../guest/useFeatures";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Failure } from "../ui/Failure";
import { useTask } from "../ui/useTask";

type Props = { api: Rubrica; path: DocumentPath; document: RubricaDocument };

/** A document from before sealing was turned on has not been judged. */
function expected({ sealability, file }: RubricaDocument): Schema<"Sealability"> {
  return sealability ?? (!file ? "HASH_ONLY" : file.contentType === "application/pdf" ? "SEALABLE" : "NOT_A_PDF");
}

/** Whether the mail's link asks for the download. It says so once, so that a reload does not save the file again. */
function takeWish(): boolean {
  const url = new URL(location.href);
  if (url.searchParams.get("get") !== "sealed") return false;
  url.searchParams.delete("get");
  history.replaceState(history.state, "", url);
  return true;
}

function SealedCopy({ api, path, document }: Props) {
  const { sealing: t } = useTexts();
  const task = useTask();
  const [found, setFound] = useState<Schema<"Sealability">>();
  const sealability = found ?? expected(document);
  const download = () =>
    task.run(async () => {
      const copy = await api.documents.sealed(path);
      setFound(copy.sealability);
      save(copy.file);
    });
  useEffect(() => {
    if (takeWish()) download();
  });
  return (
    <>
      <Button look="primary" icon="download" busy={task.busy} onClick={download}>
        {sealability === "SEALABLE" ? t.download : t.downloadCertificate}
      </Button>
      <p className="muted small" aria-live="polite">
        {task.busy ? t.preparing : sealability === "SEALABLE" ? t.holds : `${t.reasons[sealability]} ${t.apart}`}
      </p>
      <Failure error={task.error} />
    </>
  );
}

/** For a completed document: its sealed copy or its certificate, and the OpenTimestamps proof. */
export function SealedDownloads(props: Props) {
  const { sealing: t } = useTexts();
  const { data: features } = useFeatures();
  return (
    <>
      {(features?.sealing ?? props.document.sealability) && <SealedCopy {...props} />}
      {features?.openTimestamps && (
        <>
          <Download label={t.downloadProof} fetchFile={() => props.api.documents.openTimestamps(props.path)} />
          <p className="muted small">{t.proof}</p>
        </>
      )}
    </>
  );
}
