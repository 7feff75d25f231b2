import {
  BaseError,
  ContractFunctionRevertedError,
  encodeFunctionData,
  parseAbi,
  parseEther,
} from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { connect, transact } from "./anvil.mjs";

const abi = parseAbi([
  "function acknowledge(address owner, uint256 deadline, bytes signature)",
  "function open(address owner)",
  "function register(address owner, uint256 deadline, bytes signature)",
  "function reportedAt(address wallet) view returns (uint64)",
  "function createProfile() returns (uint256)",
  "function profileIdOf(address wallet) view returns (uint256)",
  "function createAttestation(uint256, uint256, uint256, string, string, string, bytes)",
  "function registerAddress(uint256, uint256, uint256, address, bytes)",
  "struct Slash { address subject; uint256 amount; string comment; string metadata; string service; string account; }",
  "function createSlash(uint256, uint256, uint256, Slash, bytes)",
  ...[
    "AlreadyUsed",
    "DeadlinePassed",
    "NoAttempt",
    "NotProfileAddress",
    "TooEarly",
    "WrongSignature",
  ].map((name) => `error ${name}()`),
]);

/** Calls one of our contracts from the key's account. Gives null, or the error that it reverts with. */
export async function send({ rpcUrl, key, address, functionName, args }) {
  const client = connect(rpcUrl, privateKeyToAccount(key));
  await client.setBalance({ address: client.account.address, value: parseEther("1") });
  try {
    await client.simulateContract({ abi, address, functionName, args });
  } catch (error) {
    const reverted =
      error instanceof BaseError && error.walk((it) => it instanceof ContractFunctionRevertedError);
    if (reverted?.data) return reverted.data.errorName;
    throw error;
  }
  await transact(client, { to: address, data: encodeFunctionData({ abi, functionName, args }) });
  return null;
}

export async function read({ rpcUrl, address, functionName, args }) {
  return Number(await connect(rpcUrl).readContract({ abi, address, functionName, args }));
}
