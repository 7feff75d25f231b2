import assert from "node:assert/strict";
import { createWalletClient, http, toFunctionSelector } from "viem";
import { generatePrivateKey, type PrivateKeyAccount, privateKeyToAccount } from "viem/accounts";
import type { Json } from "../../../lib/template.js";
import { OPERATOR, token } from "../client.js";
import { eventually } from "../sandbox.js";
import type { Scene } from "./scene.js";

const LONGEST_GRACE_SECONDS = 240;

const newWallet = () => privateKeyToAccount(generatePrivateKey());

/** `type` is as EIP-712 encodes it: `Name(type field,...)`. */
export function signStruct(wallet: PrivateKeyAccount, domain: Json, type: string, message: Json) {
  const [primaryType, ...fields] = type.slice(0, -1).split(/[(,]/);
  const members = fields.map((field) => field.split(" ")).map(([type, name]) => ({ type, name }));
  return wallet.signTypedData({ domain, primaryType, types: { [primaryType]: members }, message });
}

export async function stopAnIntent({ api, company, ana }: Scene) {
  const { at: document } = await company.document("In two phases", { twoPhase: true });
  const [at] = await company.ask(document, ana);
  await company.sign(at, ana, "sign_intent");
  await api.call("stop_intent", { at, bearer: await company.linkToken(at) });
}

export async function reportATheft({ api, company, stack, sandbox }: Scene) {
  const victim = await company.member("Vera");
  const [{ wallet }, { at: document }] = [victim, await company.document("Too late")];
  const [place] = await company.ask(document, victim);
  const [at, bearer] = [{ walletAddress: wallet.address }, await company.linkToken(place)];

  const relay = async (step: string, type?: string) => {
    const ready = async () => {
      const state = await api.call("report_state", { at });
      return state.step === step && state;
    };
    const { domain, relay: forwarder, nonce } = await eventually(step, ready);
    const deadline = Math.floor(Date.now() / 1000) + 3600;
    const struct = `${type}(address owner,address forwarder,uint256 nonce,uint256 deadline)`;
    const message = { owner: wallet.address, forwarder, nonce, deadline };
    const signature = type && (await signStruct(wallet, domain, struct, message));
    await api.call("relay_report", { at, body: { step, deadline, signature } });
  };

  // Left unmined until a sweep has outbid it, which is all that the sweep signs with this key.
  await sandbox.rpc("evm_setAutomine", false);
  await relay("ACKNOWLEDGE", "AcknowledgementOfRegistry");
  const key = stack.setting("RUBRICA_RELAY_KEY_ID");
  await stack.sweepUntil("a higher bid", () => sandbox.recorder.saw("sweep", "kms:Sign", key));
  await sandbox.rpc("evm_mine");
  await sandbox.rpc("evm_setAutomine", true);
  await sandbox.rpc("evm_increaseTime", LONGEST_GRACE_SECONDS);
  await sandbox.rpc("evm_mine");
  await relay("OPEN");
  await relay("REGISTER", "Registration");

  await stack.sweepUntil("the wallet to be barred", async () => {
    const { body } = await api.answer("typed_data", { at: place, bearer });
    return /STOLEN/.test(body.error?.code);
  });
  assert.ok((await api.call("wallet_standing", { at })).reportedStolenAt);
}

export async function authoriseRecords({ api, stack, sandbox }: Scene) {
  const account = newWallet();
  await stack.fund(account.address);
  const { profiles } = await api.call("features");
  await createWalletClient({ account, transport: http(sandbox.rpcUrl) }).sendTransaction({
    chain: null,
    to: profiles,
    data: toFunctionSelector("createProfile()"),
  });
  const at = { walletAddress: account.address };
  await eventually(
    "the profile",
    async () => (await api.call("wallet_standing", { at })).profileId,
  );

  const accounts = [
    { type: "wallet", address: account.address },
    { type: "smart_wallet", address: newWallet().address },
    { type: "twitter_oauth", subject: "12" },
  ];
  const identity = token(OPERATOR, { linked_accounts: JSON.stringify(accounts) });
  const headers = { "privy-id-token": identity };
  const bodies = {
    create_attestation: { service: "x.com", connectedAddress: account.address },
    register_address: {},
    create_slash: { subject: newWallet().address, amount: 1, comment: "Forged", metadata: "{}" },
  };
  for (const [operation, body] of Object.entries(bodies)) {
    assert.equal((await api.call(operation, { body, headers })).contract, profiles);
  }
}
