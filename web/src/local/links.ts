import type { Account } from "../session/provider";
import { mintTokens } from "./dev";
import { practiceWallet } from "./practice";

/** An identity token that also has a made-up X account and smart wallet, for trying out a profile. */
export async function practiceIdentityToken({ id, email, wallets }: Account) {
  const smartWallet = practiceWallet(`smart:${email}`).address;
  const { identityToken } = await mintTokens(id, [
    { type: "wallet", address: wallets[0] },
    { type: "smart_wallet", address: smartWallet },
    { type: "twitter_oauth", subject: BigInt(smartWallet.slice(0, 14)).toString() },
  ]);
  return identityToken ?? null;
}
