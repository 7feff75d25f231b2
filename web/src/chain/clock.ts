import { config } from "../config";
import { ChainProblem } from "./problem";

const PAUSE_MS = 2000;
const TRIES = 60;

/** Before reading anything that goes by the latest block's time. A real chain needs no help. */
export async function catchUp() {
  if (config.local) await (await import("../local/chain")).mineBlock();
}

/** Waits for the effect of a transaction, since a wallet or the relay may send it again under another hash. */
export async function untilSeen(seen: () => Promise<boolean>) {
  for (let tries = 0; tries < TRIES; tries++) {
    // It is sent already, so a failure to look is no failure of it.
    if (await seen().catch(() => false)) return;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  throw new ChainProblem("unseen");
}
