import useSWRImmutable from "swr/immutable";
import type { DocumentPath, Rubrica, RubricaDocument } from "../client";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { Pending } from "../ui/Pending";
import { Time } from "../ui/Time";
import { Checks } from "./Checks";
import { Seal } from "./Seal";

/** The service's verdict on a completed document, worked out afresh and never taken from its status. */
export function Badge({ api, path, document }: { api: Rubrica; path: DocumentPath; document: RubricaDocument }) {
  const t = useTexts();
  const query = useSWRImmutable(["verify", path.documentId], () => api.documents.verify(path));
  if (!query.data) return <Pending query={query} label={t.verify.checking} />;
  const { verdict, checks, anchoredAt, signers } = query.data;
  const namesOf = (some: typeof signers) => some.map(({ signerName }) => signerName ?? t.erased).join(", ");
  const asserted = signers.filter(({ walletBinding }) => walletBinding === "ADMIN_ASSERTED");
  const replaced = signers.filter(({ walletReplaced }) => walletReplaced);
  const readdressed = signers.filter(({ addressReplaced }) => addressReplaced);
  const proofs = [...new Set(signers.map(({ proof }) => proof))];
  return (
    <div className="stack tight">
      <Seal verdict={verdict}>
        {verdict === "VALID" && anchoredAt && (
          <p>
            {t.verify.recordedAt} <Time value={anchoredAt} />
          </p>
        )}
      </Seal>
      {proofs.map((proof) => (
        <small
          key={proof}
        >{`${t.proofs[proof]}: ${namesOf(signers.filter((signer) => signer.proof === proof))}.`}</small>
      ))}
      {asserted.length > 0 && <small>{`${t.bindings.ADMIN_ASSERTED}: ${namesOf(asserted)}.`}</small>}
      {replaced.length > 0 && <small>{`${t.verify.walletReplaced}: ${namesOf(replaced)}.`}</small>}
      {readdressed.length > 0 && <small>{`${t.addressReplaced}: ${namesOf(readdressed)}.`}</small>}
      <details open={verdict !== "VALID"}>
        <summary>{t.verify.whatWasChecked}</summary>
        <Checks
          round={Boolean(document.round)}
          checks={checks.filter((check) => document.file || check.name !== "file")}
        />
      </details>
      {verdict === "UNKNOWN" && (
        <Button busy={query.isValidating} onClick={() => query.mutate()}>
          {t.retry}
        </Button>
      )}
    </div>
  );
}
