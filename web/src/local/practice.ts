import { sha256, stringToBytes } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import type { IdentityProvider } from "../session/provider";
import { remembered } from "../storage";
import { mintTokens } from "./dev";

const normal = (email: string) => email.trim().toLowerCase();

/** Anyone who knows the mail address has this key, which is why only the local stack offers it. */
export const practiceWallet = (email: string) =>
  privateKeyToAccount(sha256(stringToBytes(`rubrica-practice-wallet:${normal(email)}`)));

type Memory = ReturnType<typeof remembered>;

/** Stands where Privy does in a deployment: any mail address signs in, and has its practice wallet. */
export function practiceProvider(memory: Memory = remembered("localStorage", "practice-account")): IdentityProvider {
  // Kept here, since another tab may sign in as someone else.
  let email = memory.get();
  const account = () => (email ? { id: `did:privy:${email}`, email, wallets: [practiceWallet(email).address] } : null);
  // Minted at every call, so that they survive a move of the stack's clock.
  const tokens = async () => {
    const person = account();
    const wallet = { type: "wallet", chain_type: "ethereum", wallet_client_type: "privy", address: person?.wallets[0] };
    return person && mintTokens(person.id, [{ type: "email", address: person.email }, wallet]);
  };
  const become = (next: string | null) => {
    email = next;
    memory.set(next);
  };
  return {
    account,
    async signIn(address) {
      become(address ? normal(address) : null);
      return account();
    },
    signOut: async () => become(null),
    accessToken: async () => (await tokens())?.token ?? null,
    identityToken: async () => (await tokens())?.identityToken ?? null,
    async signTypedData(data) {
      if (!email) throw new Error("Nobody is signed in");
      const wallet = practiceWallet(email);
      return wallet.signTypedData(data as Parameters<typeof wallet.signTypedData>[0]);
    },
    async sendTransaction(transaction) {
      if (!email) throw new Error("Nobody is signed in");
      await (await import("./chain")).sendFunded(practiceWallet(email), transaction);
    },
  };
}

/** One person for one signature, leaving whoever is signed in on the admin pages as they are. */
export const practiceSigner = (email: string) => practiceProvider({ get: () => normal(email), set: () => {} });
