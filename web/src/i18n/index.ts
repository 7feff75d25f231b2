import type { Schema } from "../client";
import { remembered } from "../storage";
import { createStore } from "../store";
import { en } from "./en";
import { formats } from "./formats";
import { ptBR } from "./pt-BR";

export type Locale = Schema<"Locale">;
export type Texts = typeof en & ReturnType<typeof formats>;

const TEXTS: Record<Locale, Texts> = {
  "pt-BR": { ...ptBR, ...formats("pt-BR") },
  en: { ...en, ...formats("en") },
};

export const LANGUAGE_NAMES: Record<Locale, string> = { "pt-BR": "Português", en: "English" };

/** The first of the wishes that we have. Whoever reads neither language is likelier to read English. */
export function pickLocale(wishes: readonly (string | null)[]): Locale {
  return wishes.find((wish) => /^(pt|en)\b/i.test(wish ?? ""))?.match(/^pt/i) ? "pt-BR" : "en";
}

const choice = remembered("localStorage", "locale");
export const locale = createStore(pickLocale([choice.get(), ...(globalThis.navigator?.languages ?? [])]));

export function chooseLocale(next: Locale) {
  choice.set(next);
  locale.set(next);
}

export const useTexts = (): Texts => TEXTS[locale.use()];

/** `useTexts` with more dictionaries, which load with the pages that use them and not with the signing page. */
export function textsWith<More extends object>(en: More, ptBR: NoInfer<More>): () => Texts & More {
  const all = { en: { ...TEXTS.en, ...en }, "pt-BR": { ...TEXTS["pt-BR"], ...ptBR } };
  return () => all[locale.use()];
}

/** The text for a name that a newer service may have made up, or else the name. */
export const named = (texts: Record<string, string>, name: string) =>
  (Object.hasOwn(texts, name) && texts[name]) || name;
