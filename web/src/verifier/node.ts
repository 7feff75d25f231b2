import { type Hex, numberToHex } from "viem";
import { bytes, type Form, FormError, hash, object, optional, shape, text } from "./form";
import { type Finding, unknown } from "./report";

const TIMEOUT_MS = 15_000;

/** The node gave no usable answer, which says nothing about the evidence. */
export class NodeError extends Error {}

const quantity: Form<number> = (value, place) => {
  if (!/^0x[0-9a-f]+$/i.test(text(value, place))) throw new FormError(`${place} is not a number`);
  return Number(value);
};

/**
 * A JSON-RPC node, which is asked nothing until it has shown that it is on the expected chain.
 * It calls no other URL: viem's client would follow a contract's offchain lookups.
 */
export class ChainNode {
  #onChain: Promise<void> | undefined;

  constructor(
    private readonly url: string,
    private readonly chainId: number,
  ) {}

  height(): Promise<number> {
    return this.#ask("eth_blockNumber", [], quantity);
  }

  async blockHash(number: number): Promise<Hex | undefined> {
    const params = [numberToHex(number), false];
    return (await this.#ask("eth_getBlockByNumber", params, optional(shape({ hash }))))?.hash;
  }

  code(address: string): Promise<Hex> {
    return this.#ask("eth_getCode", [address, "latest"], bytes);
  }

  call(request: { to?: string; data: Hex; gas?: Hex }, block?: number): Promise<Hex> {
    const tag = block === undefined ? "latest" : numberToHex(block);
    return this.#ask("eth_call", [request, tag], bytes);
  }

  async #ask<T>(method: string, params: unknown[], answer: Form<T>): Promise<T> {
    this.#onChain ??= this.#send("eth_chainId", [], quantity).then((chainId) => {
      if (chainId === this.chainId) return;
      throw new NodeError(`the node is on chain ${chainId}, not ${this.chainId}`);
    });
    await this.#onChain;
    return this.#send(method, params, answer);
  }

  async #send<T>(method: string, params: unknown[], answer: Form<T>): Promise<T> {
    try {
      const response = await fetch(this.url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }),
        credentials: "omit",
        referrerPolicy: "no-referrer",
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return answer(object(await response.json(), "the answer").result, "the result");
    } catch (cause) {
      // The cause stays out of the text, as it may quote a URL with an API key in it.
      throw new NodeError(`the node did not answer ${method}`, { cause });
    }
  }
}

/** Runs a check that needs the node, and leaves it undecided if the node lets it down. */
export async function unlessNodeFails<T>(check: () => Promise<T>): Promise<T | Finding> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof NodeError) return unknown(error.message);
    throw error;
  }
}
