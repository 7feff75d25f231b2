import { useState } from "react";
import { useSearchParams } from "wouter";
import { config } from "../config";
import { DocumentPicker } from "../document/DocumentPicker";
import { usePickedFile } from "../document/usePickedFile";
import { Button } from "../ui/Button";
import { Field } from "../ui/Field";
import { FilePicker } from "../ui/FilePicker";
import { Form, type Values } from "../ui/Form";
import { Heading } from "../ui/Heading";
import { CHAINS } from "../wallets/chains";
import { IssuerFields, type Pin, pinOf } from "./IssuerFields";
import { hashIn, Lookup } from "./Lookup";
import { ResultView } from "./ResultView";
import { type Result, runVerifier } from "./run";
import { useVerifyTexts } from "./texts";

export default function VerifyPage() {
  const { verify: t } = useVerifyTexts();
  const linked = useSearchParams()[0].get("documentHash");
  const document = usePickedFile();
  const [evidence, setEvidence] = useState<File>();
  const [pin, setPin] = useState<Pin>({ kind: "deployment" });
  const [rpcUrl, setRpcUrl] = useState(config.rpcUrl ?? "");
  const [last, setLast] = useState<{ inputs: unknown[]; result: Result }>();

  // A verdict is shown only beside the inputs that it is about.
  const inputs = [evidence, document.file, pin, rpcUrl];
  const result = last?.inputs.every((input, at) => input === inputs[at]) ? last.result : undefined;

  async function verify(values: Values) {
    setLast(undefined);
    const settings = { documentHash: document.contents?.hash, rpcUrl: values.rpcUrl, ...(await pinOf(pin)) };
    setLast({ inputs, result: await runVerifier({ document: document.file, evidence }, settings) });
  }

  return (
    <div className="medium stack">
      <header className="stack tight">
        <Heading>{t.title}</Heading>
        <p className="muted">{t.intro}</p>
      </header>
      {linked !== null && <Lookup hash={hashIn(linked)} />}
      <div className="card">
        <Form submit={t.submit} onSubmit={verify} disabled={!(evidence ?? document.file) || document.reading}>
          <div className="pair even">
            <DocumentPicker label={t.documentFile} picked={document} />
            <div className="stack tight">
              <FilePicker label={t.evidenceFile} file={evidence} onPick={setEvidence} />
              {evidence && <Button onClick={() => setEvidence(undefined)}>{t.removeEvidence}</Button>}
            </div>
          </div>
          <Field
            label={t.rpc}
            hint={t.rpcHint}
            name="rpcUrl"
            type="url"
            list="nodes"
            pattern={config.local ? undefined : "https://.*"}
            placeholder="https://…"
            value={rpcUrl}
            onChange={({ target }) => setRpcUrl(target.value)}
          />
          <datalist id="nodes">
            {Object.values(CHAINS).map(({ name, rpcUrl }) => (
              <option key={name} value={rpcUrl} label={name} />
            ))}
          </datalist>
          <IssuerFields pin={pin} onChange={setPin} />
        </Form>
      </div>
      {result && (
        <ResultView result={result} linkedHash={hashIn(linked)} nodeGiven={Boolean(rpcUrl)} onPickNode={setRpcUrl} />
      )}
    </div>
  );
}
