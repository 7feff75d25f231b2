import { evidenceOrReceipt } from "./evidence";
import { address, FormError, hash } from "./form";
import { parseJson } from "./json";
import { keySet } from "./keys";
import { UnreadableError } from "./unreadable";

export interface Input {
  /** The bytes of an evidence file, or of one signer's or reader's receipt. */
  evidence: Uint8Array;
  /** The document's SHA-256 in hex, with or without `0x`. */
  documentHash?: string | undefined;
  /** Any node of the chain, to read the anchor and ask contract wallets. */
  rpcUrl?: string | undefined;
  /** Pins the issuer: the bytes of its published key set. */
  keys?: Uint8Array | undefined;
  /** Pins the issuer: the address of its registry, which records its keys. */
  registry?: string | undefined;
  /** Pins the CA of signers' own seals, by its SHA-256 in hex. The CA of a seal of completion is named by its evidence. */
  signersCa?: string | undefined;
}

export type Settings = ReturnType<typeof readSettings>;

function read<T>(name: UnreadableError["input"], parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof FormError ? new UnreadableError(name, error.message) : error;
  }
}

export const readEvidence = (bytes: Uint8Array) => read("evidence", () => evidenceOrReceipt(parseJson(bytes)));

export function readSettings(input: Omit<Input, "evidence">) {
  function optional<K extends "documentHash" | "keys" | "registry", T>(
    name: K,
    parse: (value: NonNullable<Input[K]>) => T,
  ) {
    return input[name] === undefined ? undefined : read(name, () => parse(input[name] as NonNullable<Input[K]>));
  }
  return {
    documentHash: optional("documentHash", (hex) => hash(hex.toLowerCase().replace(/^(0x)?/, "0x"), "it")),
    rpcUrl: input.rpcUrl,
    pins: {
      keys: optional("keys", (bytes) => pinnedKeys(parseJson(bytes))),
      registry: optional("registry", (given) => address(given, "it")),
      signersCa: input.signersCa,
    },
  };
}

function pinnedKeys(file: unknown) {
  const { keys } = keySet(file, "file");
  if (Object.hasOwn(file as object, "events")) throw new FormError("an evidence file cannot vouch for itself");
  if (keys.length === 0) throw new FormError("it has no key");
  return keys;
}
