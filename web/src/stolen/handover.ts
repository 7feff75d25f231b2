import type { Hex } from "viem";
import { addressFrom, isWalletAddress } from "../chain/address";
import { routes } from "../routes";
import type { Parties, SignedStep } from "./registry";

/** What the one who pays is given. It names no contract or chain: those are the deployment's own. */
export interface Handover extends Parties {
  signed?: SignedStep;
}

/** The data is in the fragment, which no server sees. */
export function handoverLink({ owner, forwarder, signed }: Handover): string {
  const message = signed && { ...signed, deadline: String(signed.deadline) };
  return `${location.origin}${routes.payForReport}#${new URLSearchParams({ owner, forwarder, ...message })}`;
}

/** Undefined for a link that was cut short or altered. */
export function readHandover(fragment: string): Handover | undefined {
  const { owner, forwarder, ...message } = Object.fromEntries(new URLSearchParams(fragment.replace(/^#/, "")));
  if (!isWalletAddress(owner) || !isWalletAddress(forwarder)) return undefined;
  const parties = { owner: addressFrom(owner), forwarder: addressFrom(forwarder) };
  // The page tells the payer that their own wallet is not the one reported.
  if (parties.owner === parties.forwarder) return undefined;
  if (Object.keys(message).length === 0) return parties;

  const { step, nonce = "", deadline = "", signature = "" } = message;
  if (step !== "ACKNOWLEDGE" && step !== "REGISTER") return undefined;
  if (!/^\d{1,78}$/.test(nonce) || !/^\d{1,12}$/.test(deadline) || !/^0x([0-9a-f]{2})*$/i.test(signature))
    return undefined;
  return { ...parties, signed: { step, nonce, deadline: Number(deadline), signature: signature as Hex } };
}
