import { locale, useTexts } from "../i18n";
import { verifyPage as en } from "../i18n/en/verify-page";
import { verifyPage as ptBR } from "../i18n/pt-BR/verify-page";

const OWN = { en, "pt-BR": ptBR };

/** The site's texts, with this page's own under `verify`. Those are loaded with the page, and by no other. */
export function useVerifyTexts() {
  const texts = useTexts();
  return { ...texts, verify: { ...texts.verify, ...OWN[locale.use()] } };
}
