import { useState } from "react";
import type { DocumentPath, Rubrica } from "../client";
import { useCompanyTexts } from "../i18n/company";
import { Notice } from "../ui/Notice";

/** Asks members to read, and says how far that has come, since a whole staff takes many calls. */
export function useAsking(api: Rubrica) {
  const { rounds: t } = useCompanyTexts();
  const [state, setState] = useState<{ done: number; all: number; stopped?: boolean }>();
  async function ask(path: DocumentPath, userIds: string[]) {
    const advance = (done: number) => setState({ done, all: userIds.length });
    advance(0);
    try {
      await api.rounds.expect(path, userIds, advance);
      setState(undefined);
    } catch (error) {
      setState((last) => (last?.done ? { ...last, stopped: true } : undefined));
      throw error;
    }
  }
  const progress = state && (
    <Notice tone={state.stopped ? "warn" : "plain"}>
      {t.asked(state.done, state.all)} {state.stopped ? t.askAgain : t.keepOpen}
    </Notice>
  );
  return { ask, progress };
}
