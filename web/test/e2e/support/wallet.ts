import type { Page } from "@playwright/test";
import { type BaseError, createWalletClient, type Hex, http } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { dev } from "./world";

export const newAccount = () => privateKeyToAccount(generatePrivateKey());

type Call = { from: Hex; to: Hex; data: Hex };

const refusal = (code: number) => ({ error: { code, message: `refused with ${code}` } });

/** A browser wallet whose key and whims are the test's. It is as strict as MetaMask about the chain. */
export class TestWallet {
  account = newAccount();
  /** Signs with this key while naming `account`, as a hardware wallet on the wrong path does. */
  signsWith?: ReturnType<typeof newAccount>;
  chainId = 1;
  knownChains = [1];
  refuses: string[] = [];
  readonly calls: string[] = [];

  private async answer(method: string, [first, second]: [{ chainId: string } & Call, string]) {
    this.calls.push(method);
    if (this.refuses.includes(method)) return refusal(4001);
    switch (method) {
      case "eth_requestAccounts":
        return { result: [this.account.address.toLowerCase()] };
      case "eth_chainId":
        return { result: `0x${this.chainId.toString(16)}` };
      case "wallet_addEthereumChain":
        this.knownChains.push(Number(first.chainId));
        return { result: null };
      case "wallet_switchEthereumChain":
        if (!this.knownChains.includes(Number(first.chainId))) return refusal(4902);
        this.chainId = Number(first.chainId);
        return { result: null };
      case "eth_signTypedData_v4": {
        const data = JSON.parse(second);
        if (data.domain.chainId !== this.chainId || !data.types.EIP712Domain) return refusal(-32602);
        return { result: await (this.signsWith ?? this.account).signTypedData(data) };
      }
      case "eth_getCode":
        return { result: await http((await dev("info")).rpcUrl)({}).request({ method, params: [first, second] }) };
      case "eth_estimateGas":
      case "eth_sendTransaction": {
        if (first.from !== this.account.address) return refusal(4100);
        const node = createWalletClient({ account: this.account, transport: http((await dev("info")).rpcUrl) });
        const answer =
          method === "eth_estimateGas"
            ? node.request({ method, params: [first] })
            : node.sendTransaction({ chain: null, to: first.to, data: first.data });
        return answer.then(
          (result) => ({ result }),
          ({ details }: BaseError) => ({ error: { code: -32603, message: details } }),
        );
      }
      default:
        return refusal(4200);
    }
  }

  async install(page: Page, how: "EIP-6963" | "window.ethereum" = "EIP-6963") {
    await page.exposeFunction("askWallet", this.answer.bind(this));
    const announce = `addEventListener("eip6963:requestProvider", () => dispatchEvent(new CustomEvent(
      "eip6963:announceProvider", { detail: { provider, info: { uuid: "1", name: "Test Wallet", rdns: "test" } } })))`;
    await page.addInitScript(`{
      const provider = { async request({ method, params = [] }) {
        const { result, error } = await askWallet(method, params);
        if (error) throw error;
        return result;
      } };
      ${how === "EIP-6963" ? announce : "window.ethereum = provider"}
    }`);
  }
}
