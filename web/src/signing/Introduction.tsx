import { useTexts } from "../i18n";
import { Facts } from "../ui/Facts";
import { Heading } from "../ui/Heading";
import { Time } from "../ui/Time";
import { isSelfService, type SigningRequest, type Stage } from "./request";

/** Who asks, for what, and in which role. */
export function Introduction({ request: { document, signer }, stage }: { request: SigningRequest; stage: Stage }) {
  const t = useTexts();
  return (
    <header className="introduction">
      <p className="muted">
        {isSelfService(document) ? (
          t.guest.self.yours
        ) : (
          <>
            <strong>{document.companyName}</strong> {stage === "open" ? t.signing.asks : t.signing.sent}
          </>
        )}
      </p>
      <Heading>{document.title}</Heading>
      <Facts
        of={[
          [t.signing.signer, signer.signerName],
          [t.signing.role, t.signerRoles[signer.role]],
          [
            t.signing.deadline,
            stage === "open" && signer.expiresAt && <Time key="deadline" value={signer.expiresAt} />,
          ],
        ]}
      />
    </header>
  );
}
