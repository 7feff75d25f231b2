// Lets the end-to-end tests use wallets and other clients that share no code with Rubrica.
//
// Each line on stdin is a JSON request whose `op` names an operation below. Each gets one line on
// stdout, in order: {"ok": <result>} or {"error": "<message>"}. The process ends with its stdin.

import { createInterface } from "node:readline";

// Loaded on first use, because the libraries are slow to import and most tests need only one.
const MODULES = new Map([
  ["sign", "./wallets/sign.mjs"],
  ["deploySafe", "./wallets/safe.mjs"],
  ["deployCounterfactual", "./wallets/safe.mjs"],
  ["signSafe", "./wallets/safe.mjs"],
  ["swapSafeOwner", "./wallets/safe.mjs"],
  ["approveSafeMessage", "./wallets/safe.mjs"],
  ["delegate", "./wallets/delegate.mjs"],
  ["verify", "./wallets/verify.mjs"],
  ["keystore", "./wallets/keystore.mjs"],
  ["send", "./wallets/contracts.mjs"],
  ["read", "./wallets/contracts.mjs"],
  ["verifyWebhook", "./integrations.mjs"],
  ["mcp", "./integrations.mjs"],
]);

async function answer(line) {
  try {
    const { op, ...request } = JSON.parse(line);
    if (!MODULES.has(op)) throw new Error(`unknown op: ${op}`);
    const operations = await import(MODULES.get(op));
    return { ok: (await operations[op](request)) ?? null };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await answer(line)));
}
