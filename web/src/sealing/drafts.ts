import type { SealKind } from "../client";
import { remembered } from "../storage";
import type { Prepared } from "./prepared";

/** An update whose digest may have been sent. It has a time and random parts, so it cannot be made again. */
export interface Draft extends Prepared {
  kind: SealKind;
  /** The file that it goes after. */
  baseHash: string;
  baseName: string;
  digest: string;
}

const memories = new Map<string, ReturnType<typeof remembered>>();

/** A signer's drafts. Only one digest of a kind is ever sealed, so they outlast the tab. */
export function draftsOf(signerId: string) {
  const memory = memories.get(signerId) ?? remembered("localStorage", `seals:${signerId}`);
  memories.set(signerId, memory);
  const all = (): Draft[] => JSON.parse(memory.get() ?? "[]");
  const find = (kind: SealKind, baseHash: string) => all().find((it) => it.kind === kind && it.baseHash === baseHash);
  function keepOnly(drafts: Draft[]) {
    // Emptied first: if storage is full, what it still held would hide the copy in memory.
    memory.set(null);
    if (drafts.length > 0) memory.set(JSON.stringify(drafts));
  }
  return {
    all,
    find,
    /** Keeps `draft`, unless another tab has made one for the same file meanwhile, and gives the one that is kept. */
    keep(draft: Draft): Draft {
      const earlier = find(draft.kind, draft.baseHash);
      if (!earlier) keepOnly([...all(), draft]);
      return earlier ?? draft;
    },
    drop: ({ digest }: Draft) => keepOnly(all().filter((it) => it.digest !== digest)),
    clear: () => keepOnly([]),
  };
}
