import { isWalletAddress } from "../chain/address";
import { remembered } from "../storage";
import { createStore } from "../store";
import type { Handover } from "./handover";

export const PAYERS = ["relay", "owner", "second", "friend"] as const;
export type Payer = (typeof PAYERS)[number];

/** The report that this browser is making. How far it has come is the chain's to say. */
export interface Plan extends Handover {
  payer: Payer;
  /** The chain had its first step, so being back there means that the time ran out. */
  begun?: boolean;
}

const memory = remembered("localStorage", "stolen-report");

function recall(): Plan | undefined {
  try {
    const kept = JSON.parse(memory.get() ?? "");
    return isWalletAddress(kept.owner) && isWalletAddress(kept.forwarder) && PAYERS.includes(kept.payer)
      ? kept
      : undefined;
  } catch {
    return undefined;
  }
}

export const currentPlan = createStore(recall());

export function keepPlan(plan: Plan | undefined) {
  memory.set(plan ? JSON.stringify(plan) : null);
  currentPlan.set(plan);
}

/** Does nothing if the person has left that report meanwhile, as they may while a wallet is asking. */
export function amendPlan({ owner, forwarder }: Plan, change: Partial<Plan>) {
  const plan = currentPlan.get();
  if (plan?.owner === owner && plan.forwarder === forwarder) keepPlan({ ...plan, ...change });
}
