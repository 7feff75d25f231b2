import { useState } from "react";
import { SignerTag } from "../document/SignerTag";
import { useTexts } from "../i18n";
import { Button } from "../ui/Button";
import { type SigningRequest, samePerson } from "./request";

const AT_FIRST = 6;

export function Parties({ request: { signers, signer: own } }: { request: SigningRequest }) {
  const t = useTexts();
  const [all, setAll] = useState(false);
  const ordered = [own, ...signers.filter(({ id }) => id !== own.id)];
  return (
    <div>
      <h2>{t.signing.parties}</h2>
      <ul className="rows">
        {ordered.slice(0, all ? undefined : AT_FIRST).map((signer) => (
          <li key={signer.id}>
            <span className="grow">
              {signer.signerName ?? t.erased} {samePerson(own, signer) && <span className="muted">{t.you}</span>}
              <small>
                {t.signerRoles[signer.role]} · {signer.proof ? t.proofs[signer.proof] : t.signingMethods[signer.method]}
              </small>
            </span>
            <SignerTag signer={signer} />
          </li>
        ))}
      </ul>
      {signers.length > AT_FIRST && (
        <Button look="quiet" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? t.showFewer : t.showAll(signers.length)}
        </Button>
      )}
    </div>
  );
}
