import { createTestClient, type Hex, http, type LocalAccount, parseEther, walletActions } from "viem";
import { config } from "../config";
import type { Transaction } from "../session/provider";

const anvil = () => createTestClient({ mode: "anvil", transport: http(config.rpcUrl) }).extend(walletActions);

/** The local chain makes a block only when asked, so its clock stands still in between. */
export const mineBlock = () => anvil().mine({ blocks: 1 });

/** Gives a practice wallet the ether for its fee, and sends. */
export async function sendFunded(account: LocalAccount, { to, data }: Transaction) {
  const node = anvil();
  await node.setBalance({ address: account.address, value: parseEther("1") });
  await node.sendTransaction({ account, chain: null, to: to as Hex, data: data as Hex });
}
