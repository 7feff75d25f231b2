import { useState } from "react";
import type { Sealer } from "../client";
import { DocumentPicker } from "../document/DocumentPicker";
import { Download, save } from "../document/Download";
import { hashOf } from "../document/hash";
import { useTexts } from "../i18n";
import type { SigningRequest } from "../signing/request";
import type { Reading } from "../signing/useReading";
import { Button } from "../ui/Button";
import { Checkbox } from "../ui/Field";
import { FilePicker } from "../ui/FilePicker";
import { Notice } from "../ui/Notice";
import { useTask } from "../ui/useTask";
import { addSeal, type SealedFile } from "./addSeal";
import { SealProblem } from "./SealProblem";
import { useSealers, type Way } from "./useSealers";

interface Props {
  request: SigningRequest;
  reading: Reading;
  /** The operator's seal may be asked for too. */
  platform: boolean;
}

export default function SealForm({ request, reading, platform }: Props) {
  const { sealing, signing } = useTexts();
  const t = sealing.own;
  const { api, path, document, signer } = request;
  const [ways, task] = [useSealers(request), useTask()];
  const [chosen, setChosen] = useState<string>();
  const [stacking, setStacking] = useState(false);
  const [copy, setCopy] = useState<File>();
  const [withPlatform, setWithPlatform] = useState(false);
  const [saved, setSaved] = useState<SealedFile & { hash: string }>();
  const original = reading.matching?.file;
  const base = stacking ? copy : original;

  async function sealAndSave(sealer: () => Promise<Sealer>) {
    if (!original || !base) return undefined;
    const job = { request, original, sealer, fileName: t.fileName(original.name.replace(/\.pdf$/i, "")) };
    const own = await addSeal(job, base, "SIGNER");
    const last = withPlatform ? await addSeal(job, own.file, "PLATFORM") : own;
    const sealed = { ...last, stamped: own.stamped, hash: await hashOf(last.file) };
    save(sealed.file);
    setSaved(sealed);
    return sealed;
  }

  async function run(way: Way) {
    let connected: Promise<Sealer> | undefined;
    const sealer = () => (connected ??= way.connect());
    const sealed = saved ?? (await sealAndSave(sealer));
    if (!sealed || signer.finalHash) return;
    await (await sealer()).finalize(sealed.hash, sealed.auditHead);
    await request.refresh();
  }

  if (ways?.length === 0) {
    return <Notice tone="warn">{signer.method === "EMAIL" ? t.otherBrowser : signing.noMethod.text}</Notice>;
  }
  const finished = saved && signer.finalHash;
  return (
    <>
      {saved ? (
        <>
          <Notice tone="good" title={t.saved}>
            {finished && (signer.finalHash === saved.hash ? t.recorded : t.recordedEarlier)}
          </Notice>
          <Button icon="download" onClick={() => save(saved.file)}>
            {t.saveAgain}
          </Button>
          {saved.stamped && (
            <>
              <Download label={t.downloadProof} fetchFile={() => api.documents.openTimestamps(path, saved.stamped)} />
              <p className="muted small">{sealing.proof}</p>
            </>
          )}
        </>
      ) : (
        <fieldset className="bare stack tight" disabled={task.busy}>
          {!original && <DocumentPicker label={t.original} picked={reading.picked} />}
          {reading.differs && <p className="small">{signing.copyDiffers.title}.</p>}
          {document.totalSigners > 1 && (
            <Checkbox {...t.stack} checked={stacking} onChange={({ target }) => setStacking(target.checked)} />
          )}
          {stacking && <FilePicker label={t.theirCopy} file={copy} onPick={setCopy} />}
          {platform && (
            <Checkbox
              label={t.platform(document.domain.name)}
              checked={withPlatform}
              onChange={({ target }) => setWithPlatform(target.checked)}
            />
          )}
          <p className="muted small">{t.once}</p>
        </fieldset>
      )}
      {!finished && task.error !== undefined && (
        <SealProblem error={task.error} request={request} saved={Boolean(saved)} />
      )}
      {!finished &&
        ways?.map((way, index) => {
          const busy = task.busy && chosen === way.id;
          if (saved && chosen !== way.id) return null;
          return (
            <Button
              key={way.id}
              look={index === 0 ? "primary" : "plain"}
              busy={busy}
              disabled={!(saved || (original && base)) || (task.busy && !busy)}
              onClick={() => {
                setChosen(way.id);
                task.run(() => run(way));
              }}
            >
              {saved ? t.record : way.label}
            </Button>
          );
        })}
      {!saved && signer.method === "WALLET" && <p className="muted small">{t.walletAsks}</p>}
    </>
  );
}
