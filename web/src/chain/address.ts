import { type Address, getAddress } from "viem";

/** What an `AddressField` holds, which may lack its `0x` and be in any case. */
export const addressFrom = (typed: string): Address => getAddress(`0x${typed.trim().toLowerCase().replace(/^0x/, "")}`);

export const isWalletAddress = (text: unknown): text is Address =>
  typeof text === "string" && /^0x[0-9a-f]{40}$/i.test(text);
