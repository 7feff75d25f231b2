import { encodeFunctionData, type Hex, parseAbi } from "viem";
import { addressFrom } from "../chain/address";
import { catchUp, untilSeen } from "../chain/clock";
import { ChainProblem } from "../chain/problem";
import { accountSender } from "../chain/senders";
import type { Schema } from "../client";
import { sessionApi } from "../session/session";
import { identityToken } from "./identity";

export const X = "x.com";

const abi = parseAbi([
  "struct Slash { address subject; uint256 amount; string comment; string metadata; string service; string account; }",
  "function createProfile()",
  "function createAttestation(uint256 profileId, uint256 randValue, uint256 deadline, string service, string account, string evidence, bytes signature)",
  "function registerAddress(uint256 profileId, uint256 randValue, uint256 deadline, address wallet, bytes signature)",
  "function createSlash(uint256 profileId, uint256 randValue, uint256 deadline, Slash slash, bytes signature)",
]);

const termsOf = ({ profileId, randValue, deadline }: Schema<"Authorisation">) =>
  [BigInt(profileId), BigInt(randValue), BigInt(deadline)] as const;

/** What `wallet` can put on the profile contract. The service authorises it, and the wallet sends it and pays. */
export function profileActions(contract: string, wallet: string) {
  const { wallets, health } = sessionApi();
  const send = async (data: Hex) =>
    accountSender.send({ chainId: (await health()).domain.chainId, to: contract, data }, wallet);
  const until = (address: string, seen: (standing: Schema<"Standing">) => unknown) =>
    untilSeen(async () => Boolean(seen(await wallets.standing(address))));

  async function token() {
    // An authorisation's deadline counts from the latest block.
    await catchUp();
    return (await identityToken()) ?? Promise.reject(new ChainProblem("noIdentity"));
  }

  return {
    async create() {
      await send(encodeFunctionData({ abi, functionName: "createProfile" }));
      await until(wallet, ({ profileId }) => profileId);
    },

    async linkX() {
      const granted = await wallets.createAttestation(await token(), { service: X, connectedAddress: wallet });
      const args = [...termsOf(granted), X, granted.account, granted.evidence, granted.signature as Hex] as const;
      await send(encodeFunctionData({ abi, functionName: "createAttestation", args }));
      await until(wallet, ({ attestations }) => attestations.some(({ account }) => account === granted.account));
    },

    async addSmartWallet() {
      const granted = await wallets.registerAddress(await token(), { connectedAddress: wallet });
      const args = [...termsOf(granted), addressFrom(granted.walletAddress), granted.signature as Hex] as const;
      await send(encodeFunctionData({ abi, functionName: "registerAddress", args }));
      await until(granted.walletAddress, ({ profileId }) => profileId);
    },

    /** Gives whether it was seen on record, which only a dispute against a wallet can be. */
    async dispute(body: Omit<Schema<"NewSlash">, "metadata">): Promise<boolean> {
      const granted = await wallets.createSlash(await token(), { ...body, metadata: "{}", connectedAddress: wallet });
      const slash = {
        ...granted.slash,
        subject: addressFrom(granted.slash.subject),
        amount: BigInt(granted.slash.amount),
      };
      const before = body.subject ? await wallets.standing(body.subject) : undefined;
      const args = [...termsOf(granted), slash, granted.signature as Hex] as const;
      await send(encodeFunctionData({ abi, functionName: "createSlash", args }));
      if (before) await until(slash.subject, ({ disputeCount }) => disputeCount > before.disputeCount);
      return Boolean(before);
    },
  };
}

export type ProfileActions = ReturnType<typeof profileActions>;
