import type { RubricaError, SignerPath } from "../client";
import { type Texts, useTexts } from "../i18n";
import { useCanSignIn } from "../session/features";
import { Button } from "../ui/Button";
import { Message } from "../ui/Message";
import { erasedHere } from "./link";
import { isSelfService } from "./request";

type Kind = keyof Texts["signing"]["deadEnds"];

/** The errors that trying again will not cure. */
export function deadEndOf(error: RubricaError, path: SignerPath, byLink: boolean): Kind | undefined {
  if (error.status === 404 || error.status === 400) return "notFound";
  if (error.status !== 401 || !byLink) return undefined;
  if (isSelfService(path)) return erasedHere.get() === path.signerId ? "erased" : "ended";
  return error.code === "AUTH_TOKEN_EXPIRED" ? "expired" : "replaced";
}

export function DeadEnd({ kind, onSignIn }: { kind: Kind; onSignIn?(): void }) {
  const { signing: t } = useTexts();
  const canSignIn = useCanSignIn();
  const { title, text } = t.deadEnds[kind];
  return (
    <Message title={title} actions={onSignIn && canSignIn && <Button onClick={onSignIn}>{t.signInInstead}</Button>}>
      {text}
    </Message>
  );
}
