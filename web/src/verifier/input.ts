import { evidenceOrReceipt } from "./evidence";
import { address, FormError, hash } from "./form";
import { parseJson } from "./json";
import { keySet } from "./keys";
import { UnreadableError } from "./unreadable";

export interface Input {
  /** The bytes of an evidence file, or of one signer's receipt. */
  evidence: Uint8Array;
  /** The document's SHA-256 in hex, with or without `0x`. */
  documentHash?: string | undefined;
  /** Any node of the chain, to read the anchor and ask contract wallets. */
  rpcUrl?: string | undefined;
  /** Pins the issuer: the bytes of its published key set. */
  keys?: Uint8Array | undefined;
  /** Pins the issuer: the address of its registry, which records its keys. */
  registry?: string | undefined;
}

export type Settings = Omit<ReturnType<typeof readInput>, "evidence">;

type Parsed = UnreadableError["input"];

export function readInput(input: Input) {
  function read<K extends Parsed, T>(name: K, parse: (value: NonNullable<Input[K]>) => T) {
    try {
      return parse(input[name] as NonNullable<Input[K]>);
    } catch (error) {
      throw error instanceof FormError ? new UnreadableError(name, error.message) : error;
    }
  }
  const optional = <K extends Parsed, T>(name: K, parse: (value: NonNullable<Input[K]>) => T) =>
    input[name] === undefined ? undefined : read(name, parse);

  return {
    evidence: read("evidence", (bytes) => evidenceOrReceipt(parseJson(bytes))),
    documentHash: optional("documentHash", (hex) => hash(hex.toLowerCase().replace(/^(0x)?/, "0x"), "it")),
    rpcUrl: input.rpcUrl,
    pins: {
      keys: optional("keys", (bytes) => pinnedKeys(parseJson(bytes))),
      registry: optional("registry", (given) => address(given, "it")),
    },
  };
}

function pinnedKeys(file: unknown) {
  const { keys } = keySet(file, "file");
  if (Object.hasOwn(file as object, "events")) throw new FormError("an evidence file cannot vouch for itself");
  if (keys.length === 0) throw new FormError("it has no key");
  return keys;
}
