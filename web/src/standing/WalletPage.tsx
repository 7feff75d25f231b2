import { Offered } from "../chain/Offered";
import { useStandingTexts } from "../i18n/standing";
import { Heading } from "../ui/Heading";
import { Lookup } from "./Lookup";

export default function WalletPage() {
  const { standing: t } = useStandingTexts();
  return (
    <Offered by={["stolenWallets", "profiles"]}>
      <div className="medium stack">
        <Heading>{t.title}</Heading>
        <p className="muted">{t.intro}</p>
        <section className="card stack">
          <Lookup />
        </section>
      </div>
    </Offered>
  );
}
