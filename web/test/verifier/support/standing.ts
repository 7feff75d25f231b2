import { createTestClient, getAddress, type Hex, http, parseAbi, publicActions, walletActions } from "viem";
import { walletOf } from "./events";
import { type Json, readFromRepository } from "./files";
import type { Stack } from "./stack";

const abi = parseAbi([
  "constructor(address owner, address authoriser)",
  "function acknowledge(address owner, uint256 deadline, bytes signature)",
  "function open(address owner)",
  "function register(address owner, uint256 deadline, bytes signature)",
  "function attemptOf(address owner, address forwarder) view returns (uint64, uint64, uint256)",
  "function createProfile()",
  "function createAttestation(uint256, uint256, uint256, string, string, string, bytes)",
  "function createSlash(uint256, uint256, uint256, (address, uint256, string, string, string, string), bytes)",
]);
const deadline = 2n ** 40n;

const fields = (list: string) =>
  list.split(", ").map((field) => ({ type: `${field.split(" ")[0]}`, name: `${field.split(" ")[1]}` }));
const REPORT = fields("address owner, address forwarder, uint256 nonce, uint256 deadline");
const GRANT = "uint256 profileId, uint256 randValue, uint256 deadline";
const types: Json = {
  AcknowledgementOfRegistry: REPORT,
  Registration: REPORT,
  CreateAttestation: fields(`${GRANT}, string service, string account, string evidence`),
  CreateSlash: fields(
    `${GRANT}, address subject, uint256 amount, string comment, string metadata, string service, string account`,
  ),
};

/** What the owner of this wallet can do on the stack's chain. */
export async function onChain({ rpcUrl, chainId }: Stack, name: string) {
  const account = walletOf(name);
  const node = createTestClient({ mode: "anvil", account, transport: http(rpcUrl), pollingInterval: 20 })
    .extend(publicActions)
    .extend(walletActions);
  await node.setBalance({ address: account.address, value: 10n ** 20n });
  const mined = (hash: Hex) => node.waitForTransactionReceipt({ hash, checkReplacement: false });
  const call = async (address: Hex, functionName: Json, args: Json = []) =>
    mined(await node.writeContract({ address, abi, functionName, args, chain: null }));
  const sign = (domain: object, primaryType: string, message: Json) =>
    account.signTypedData({ domain: { ...domain, chainId }, types, primaryType, message });

  return {
    /** Gives the time of the report. */
    async reportStolen(registry: Hex) {
      const [owner, domain] = [
        account.address,
        { name: "StolenWalletRegistry", version: "4", verifyingContract: registry },
      ];
      const step = async (functionName: string, type: string, nonce: bigint) =>
        call(registry, functionName, [
          owner,
          deadline,
          await sign(domain, type, { owner, forwarder: owner, nonce, deadline }),
        ]);
      await step("acknowledge", "AcknowledgementOfRegistry", 0n);
      await node.increaseTime({ seconds: 600 });
      await node.mine({ blocks: 1 });
      await call(registry, "open", [owner]);
      const [, , nonce] = await node.readContract({
        address: registry,
        abi,
        functionName: "attemptOf",
        args: [owner, owner],
      });
      const { blockNumber } = await step("register", "Registration", nonce);
      return new Date(Number((await node.getBlock({ blockNumber })).timestamp) * 1000).toISOString();
    },

    /** A profile contract whose authoriser is this wallet, with its own profile and account, and its disputes. */
    async deployProfiles(subject: Hex, comments: string[]) {
      const bytecode = `0x${readFromRepository("shared/chain/artifacts/Profiles.creation.hex")}` as const;
      const args = [account.address, account.address] as const;
      const { contractAddress } = await mined(await node.deployContract({ abi, bytecode, args, chain: null }));
      const profiles = getAddress(`${contractAddress}`);
      const domain = { name: "RubricaProfiles", version: "1", verifyingContract: profiles };
      const grant = (type: string, said: object) =>
        sign(domain, type, { profileId: 1n, randValue: 0n, deadline, ...said });
      await call(profiles, "createProfile");
      const linked = { service: "x.com", account: "783214", evidence: "" };
      await call(profiles, "createAttestation", [
        1n,
        0n,
        deadline,
        ...Object.values(linked),
        await grant("CreateAttestation", linked),
      ]);
      for (const comment of comments) {
        const slash = { subject, amount: 2n ** 200n, comment, metadata: "", service: "", account: "" };
        await call(profiles, "createSlash", [
          1n,
          0n,
          deadline,
          Object.values(slash),
          await grant("CreateSlash", slash),
        ]);
      }
      return profiles;
    },
  };
}
