import { useState } from "react";
import { Button } from "../ui/Button";
import { Field } from "../ui/Field";
import type { ReportedSigner } from "../verifier";
import { SignerLine } from "./SignerLine";
import { useVerifyTexts } from "./texts";

const PAGE = 50;

const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Doubtful proofs, stolen wallets, and then names, come before what would hide them among thousands. */
function rank({ result, standing, signerName }: ReportedSigner): number {
  if (result && result !== "PASS") return result === "FAIL" ? 0 : 1;
  if (standing?.reportedStolenAt) return 2;
  return signerName === null ? 4 : 3;
}

interface Props {
  people: ReportedSigner[];
  confirmed: boolean;
  issuerKnown: boolean;
}

export function People({ people, ...trust }: Props) {
  const { people: t } = useVerifyTexts().verify;
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(PAGE);
  const long = people.length > PAGE;
  const wanted = plain(search.trim());
  const found = wanted ? people.filter(({ signerName }) => plain(signerName ?? "").includes(wanted)) : people;
  const shown = (long ? found.toSorted((a, b) => rank(a) - rank(b)) : found).slice(0, limit);
  return (
    <>
      {long && (
        <Field label={t.search} type="search" value={search} onChange={({ target }) => setSearch(target.value)} />
      )}
      <ul className="rows">
        {shown.map((signer) => (
          <SignerLine key={signer.id} signer={signer} {...trust} />
        ))}
      </ul>
      {long && <small aria-live="polite">{t.shown(shown.length, found.length)}</small>}
      {shown.length < found.length && <Button onClick={() => setLimit(limit + PAGE)}>{t.more}</Button>}
    </>
  );
}
