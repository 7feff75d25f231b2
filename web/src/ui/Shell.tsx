import type { ReactNode } from "react";
import { Link, useRoute } from "wouter";
import { config } from "../config";
import { useFeatures } from "../guest/useFeatures";
import { chooseLocale, LANGUAGE_NAMES, locale, useTexts } from "../i18n";
import { routes } from "../routes";
import { account, canSignIn, signOut } from "../session/session";

export function Shell({ children }: { children: ReactNode }) {
  const t = useTexts();
  const other = locale.use() === "en" ? "pt-BR" : "en";
  const person = account.use();
  // The verify page promises not to call the service.
  const [verifying] = useRoute("/verify");
  const features = useFeatures(!verifying).data;
  return (
    <>
      <header className="masthead">
        <Link href="/" className="brand">
          <img src="/favicon.svg" alt="" width="28" height="28" />
          Rubrica
        </Link>
        <nav className="site-links" aria-label={t.nav.label}>
          {config.local && <Link href="/inbox">{t.nav.inbox}</Link>}
          {features?.selfService && <Link href="/self">{t.nav.self}</Link>}
          <Link href="/verify">{t.nav.verify}</Link>
          <button type="button" lang={other} onClick={() => chooseLocale(other)}>
            {LANGUAGE_NAMES[other]}
          </button>
          {person && (
            <button type="button" onClick={signOut}>
              {t.nav.signOut}
            </button>
          )}
        </nav>
      </header>
      <main>{children}</main>
      <footer>
        <nav className="site-links" aria-label={t.footer.label}>
          {features?.stolenWallets && <Link href={routes.stolen}>{t.footer.stolen}</Link>}
          {(features?.stolenWallets || features?.profiles) && <Link href={routes.wallet}>{t.footer.lookUp}</Link>}
          {features?.profiles && canSignIn() && <Link href={routes.profile}>{t.footer.profile}</Link>}
          <Link href={routes.reference}>{t.footer.reference}</Link>
        </nav>
      </footer>
    </>
  );
}
