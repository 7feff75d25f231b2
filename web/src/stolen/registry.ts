import { secp256k1 } from "@noble/curves/secp256k1.js";
import {
  type Address,
  compactSignatureToSignature,
  encodeFunctionData,
  type Hex,
  hashTypedData,
  isErc6492Signature,
  parseAbi,
  parseCompactSignature,
  parseSignature,
  recoverAddress,
  serializeSignature,
  size,
  toHex,
} from "viem";
import { addressFrom } from "../chain/address";
import { ChainProblem } from "../chain/problem";
import type { Schema, WalletData } from "../client";
import type { Transaction } from "../session/provider";
import { sameAddress, type Wallet } from "../wallets/wallet";

export type ReportState = Schema<"ReportState">;

/** The wallet that is reported, and the one that sends and pays. */
export interface Parties {
  owner: Address;
  forwarder: Address;
}

export interface SignedStep {
  step: "ACKNOWLEDGE" | "REGISTER";
  nonce: string;
  deadline: number;
  signature: Hex;
}

const ABI = parseAbi([
  "function acknowledge(address owner, uint256 deadline, bytes signature)",
  "function open(address owner)",
  "function register(address owner, uint256 deadline, bytes signature)",
]);
const TYPES = { ACKNOWLEDGE: "AcknowledgementOfRegistry", REGISTER: "Registration" };
/** Long enough to reach a friend. */
const LIFETIME_SECONDS = 3600;

const fields = (types: Record<string, string>) => Object.entries(types).map(([name, type]) => ({ name, type }));
const chainSeconds = ({ chainTime }: ReportState) => Math.floor(Date.parse(chainTime) / 1000);

/** The one encoding of a key's signature that the contract takes. A contract wallet's is left as it is. */
export async function plainSignature(signature: Hex, hash: Hex, owner: string): Promise<Hex> {
  if (isErc6492Signature(signature)) throw new ChainProblem("undeployed");
  if (size(signature) !== 64 && size(signature) !== 65) return signature;
  try {
    const {
      r,
      s,
      yParity = 0,
    } = size(signature) === 64
      ? compactSignatureToSignature(parseCompactSignature(signature))
      : parseSignature(signature);
    const order = secp256k1.Point.Fn.ORDER;
    const low =
      BigInt(s) > order / 2n ? { s: toHex(order - BigInt(s), { size: 32 }), yParity: 1 - yParity } : { s, yParity };
    const plain = serializeSignature({ r, ...low });
    return sameAddress(await recoverAddress({ hash, signature: plain }), owner) ? plain : signature;
  } catch {
    return signature;
  }
}

/** Has the owner sign the step that is due. The message is made here, from the two addresses that the page shows. */
export async function signStep(
  wallet: Wallet,
  { owner, forwarder }: Parties,
  state: ReportState,
): Promise<SignedStep | undefined> {
  const { step, nonce, domain } = state;
  if ((step !== "ACKNOWLEDGE" && step !== "REGISTER") || !nonce) return undefined;
  const deadline = chainSeconds(state) + LIFETIME_SECONDS;
  const data: WalletData = {
    domain,
    primaryType: TYPES[step],
    types: {
      EIP712Domain: fields({ name: "string", version: "string", chainId: "uint256", verifyingContract: "address" }),
      [TYPES[step]]: fields({ owner: "address", forwarder: "address", nonce: "uint256", deadline: "uint256" }),
    },
    message: { owner, forwarder, nonce, deadline },
  };
  await wallet.connect(owner, domain.chainId);
  const given = (await wallet.signTypedData(data, owner)) as Hex;
  const hash = hashTypedData(data as Parameters<typeof hashTypedData>[0]);
  return { step, nonce, deadline, signature: await plainSignature(given, hash, owner) };
}

/** Whether the contract still waits for this very message. */
export const isDue = ({ step, nonce, deadline }: SignedStep, state: ReportState) =>
  step === state.step && nonce === state.nonce && deadline > chainSeconds(state);

/** The call that hands a signed step in or, without one, opens the window. */
export function callFor({ domain }: ReportState, owner: Address, signed?: SignedStep): Transaction {
  const data = signed
    ? encodeFunctionData({
        abi: ABI,
        functionName: signed.step === "REGISTER" ? "register" : "acknowledge",
        args: [addressFrom(owner), BigInt(signed.deadline), signed.signature],
      })
    : encodeFunctionData({ abi: ABI, functionName: "open", args: [addressFrom(owner)] });
  return { chainId: domain.chainId, to: domain.verifyingContract, data };
}
