import { execFile } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { type CheckName, type Outcome, type Report, UnreadableError, verifyEvidence } from "../../../src/verifier";
import { verifyPdf } from "../../../src/verifier/pdf";
import { isPdf } from "../../../src/verifier/pdf/recognise";
import { sha256 } from "./files";

export interface Given {
  document?: string | Uint8Array;
  rpcUrl?: string;
  keys?: object;
  registry?: string;
}

/** With a CA's certificate in PEM. */
type GivenForPdf = Given & { ca?: string };

/** A report without its details, which each verifier words for itself. */
export type Result = Partial<Record<CheckName, Outcome>> & {
  verdict: Report["verdict"] | "UNREADABLE";
  order?: string;
  document?: Report["document"];
  receipt?: Report["receipt"];
  /** The report's `receipts`, which is also the name of a check. */
  statements?: Report["receipts"];
  seals?: Report["seals"];
};

export function binary(): string {
  const path = process.env.RUBRICA_BIN;
  if (!path) throw new Error("RUBRICA_BIN must name the rubrica binary");
  return path;
}

const bytesOf = (file: object) => (file instanceof Uint8Array ? file : Buffer.from(JSON.stringify(file)));

function resultOf({ checks, receipts: statements, ...rest }: Report): Result {
  const order = checks.map(({ name }) => name).join();
  return { ...rest, statements, order, ...Object.fromEntries(checks.map(({ name, result }) => [name, result])) };
}

export async function inTypeScript(file: object, { document, keys, ca, ...given }: GivenForPdf): Promise<Result> {
  try {
    const documentHash = document === undefined ? undefined : sha256(document);
    const signersCa = ca && sha256(new X509Certificate(ca).raw).slice(2);
    const [evidence, settings] = [
      new Uint8Array(bytesOf(file)),
      { ...given, signersCa, documentHash, keys: keys && bytesOf(keys) },
    ];
    const report = await verifyEvidence({ ...settings, evidence }).catch(async (error) => {
      if (error instanceof UnreadableError && (await isPdf(new Blob([evidence]))))
        return (await verifyPdf(evidence, settings)).report;
      throw error;
    });
    return report ? resultOf(report) : { verdict: "UNREADABLE" };
  } catch (error) {
    if (error instanceof UnreadableError) return { verdict: "UNREADABLE" };
    throw error;
  }
}

export async function inRust(file: object, given: GivenForPdf): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "rubrica-verify-"));
  const saved = async (name: string, contents: string | Uint8Array) => {
    await writeFile(join(folder, name), contents);
    return join(folder, name);
  };
  try {
    const args = ["verify", "--json", await saved("evidence", bytesOf(file))];
    if (given.document !== undefined) args.push("--file", await saved("document", given.document));
    if (given.keys) args.push("--keys", await saved("keys", bytesOf(given.keys)));
    if (given.ca) args.push("--ca", await saved("ca", given.ca));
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
export async function verify(file: object, given: GivenForPdf = {}, label?: string): Promise<Result> {
  const [rust, typeScript] = await Promise.all([inRust(file, given), inTypeScript(file, given)]);
  expect.soft(typeScript, label).toEqual(rust);
  return typeScript;
}
