import type { Schema, Signer } from "../../client";

export const MAX_ORDER = 100;
export const MAX_SIGNERS = 1000;

/** A signer in the form. With `userId` it belongs to that member's row. */
export interface Choice {
  key: string;
  method: "WALLET" | "EMAIL";
  role: Schema<"SignerRole">;
  name: string;
  email: string;
  userId?: string;
  walletAddress?: string;
  locale?: Schema<"Locale">;
  order?: number;
}

type Known = { [Field in keyof Choice]?: (Field extends "method" ? string : Choice[Field]) | null };

export function choiceOf(known: Known): Choice {
  return {
    key: crypto.randomUUID(),
    method: known.method === "WALLET" ? "WALLET" : "EMAIL",
    role: known.role ?? "SIGNER",
    name: known.name ?? "",
    email: known.email ?? "",
    userId: known.userId ?? undefined,
    walletAddress: known.walletAddress ?? undefined,
    locale: known.locale ?? undefined,
    order: known.order ?? undefined,
  };
}

/** A former version's signers, but for those by mail whose address was erased. */
export const choicesFrom = (signers: Signer[]) =>
  signers.filter(({ userId, email }) => userId || email).map((it) => choiceOf({ ...it, name: it.signerName }));

const identity = ({ email, role }: Choice) => `${email.trim().toLowerCase()} ${role}`;

/** `added` take the place of those with the same address and role. */
export function merged(chosen: Choice[], added: Choice[]): Choice[] {
  const replaced = new Set(added.map(identity));
  return [...chosen.filter((choice) => !replaced.has(identity(choice))), ...added];
}

/** The first choice that repeats an earlier one's address and role, which sending would pass over unseen. */
export function repeatedIn(chosen: Choice[]): Choice | undefined {
  const seen = new Set<string>();
  const byMail = chosen.filter(({ method, email }) => method === "EMAIL" && email.trim());
  for (const choice of chosen) if (choice.method === "WALLET") seen.add(identity(choice));
  return byMail.find((choice) => seen.size === seen.add(identity(choice)).size);
}

/** Signers are asked a few at a time, so the API would refuse too long a list only after mailing its start. */
export const canBeSent = (chosen: Choice[]) => chosen.length <= MAX_SIGNERS && !repeatedIn(chosen);

export function toSigner({ method, role, order, userId, walletAddress, name, email, locale }: Choice) {
  const who = method === "WALLET" ? { walletAddress } : { name: name.trim(), email: email.trim(), locale };
  return { method, role, order, userId, ...who } satisfies Schema<"NewSigner">;
}
