import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { type CheckName, type Outcome, type Report, UnreadableError, verifyEvidence } from "../../../src/verifier";
import { sha256 } from "./files";

export interface Given {
  document?: string;
  rpcUrl?: string;
  keys?: object;
  registry?: string;
}

/** A report without its details, which each verifier words for itself. */
export type Result = Partial<Record<CheckName, Outcome>> & {
  verdict: Report["verdict"] | "UNREADABLE";
  order?: string;
  document?: Report["document"];
  receipt?: Report["receipt"];
};

export function binary(): string {
  const path = process.env.RUBRICA_BIN;
  if (!path) throw new Error("RUBRICA_BIN must name the rubrica binary");
  return path;
}

const bytesOf = (file: object) => (file instanceof Uint8Array ? file : Buffer.from(JSON.stringify(file)));

function resultOf({ checks, ...rest }: Report): Result {
  const order = checks.map(({ name }) => name).join();
  return { ...rest, order, ...Object.fromEntries(checks.map(({ name, result }) => [name, result])) };
}

export async function inTypeScript(file: object, { document, keys, ...given }: Given): Promise<Result> {
  try {
    const documentHash = document === undefined ? undefined : sha256(document);
    return resultOf(
      await verifyEvidence({ ...given, evidence: bytesOf(file), documentHash, keys: keys && bytesOf(keys) }),
    );
  } catch (error) {
    if (error instanceof UnreadableError) return { verdict: "UNREADABLE" };
    throw error;
  }
}

export async function inRust(file: object, given: Given): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "rubrica-verify-"));
  const saved = async (name: string, contents: string | Uint8Array) => {
    await writeFile(join(folder, name), contents);
    return join(folder, name);
  };
  try {
    const args = ["verify", "--json", await saved("evidence", bytesOf(file))];
    if (given.document !== undefined) args.push("--file", await saved("document", given.document));
    if (given.keys) args.push("--keys", await saved("keys", bytesOf(given.keys)));
    if (given.rpcUrl) args.push("--rpc", given.rpcUrl);
    if (given.registry) args.push("--registry", given.registry);
    return await new Promise((resolve, reject) => {
      execFile(binary(), args, { maxBuffer: 2 ** 26 }, (error, stdout) => {
        if (error?.code === 2) resolve({ verdict: "UNREADABLE" });
        else if (stdout) resolve(resultOf(JSON.parse(stdout)));
        else reject(error);
      });
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Gives a file to both verifiers, and fails the test unless they report the same. */
export async function verify(file: object, given: Given = {}, label?: string): Promise<Result> {
  const [rust, typeScript] = await Promise.all([inRust(file, given), inTypeScript(file, given)]);
  expect.soft(typeScript, label).toEqual(rust);
  return typeScript;
}
