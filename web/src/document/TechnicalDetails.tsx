import type { RubricaDocument } from "../client";
import { useTexts } from "../i18n";
import { code, Facts } from "../ui/Facts";
import { chainName } from "../wallets/chains";

export function TechnicalDetails({ document, wallet }: { document: RubricaDocument; wallet?: string | null }) {
  const { details: t } = useTexts();
  return (
    <details>
      <summary>{t.title}</summary>
      <Facts
        of={[
          [t.hash, code(document.documentHash)],
          [t.id, code(document.id)],
          [t.yourWallet, code(wallet)],
          [t.network, chainName(document.domain.chainId)],
          [t.registry, code(document.domain.verifyingContract)],
          [t.transaction, code(document.anchor.txHash)],
        ]}
      />
    </details>
  );
}
