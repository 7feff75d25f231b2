import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inRepository } from "./files";

export const SAMPLE_PDF = readFileSync(inRepository("cli/assets/sample.pdf"));

const SAMPLES = process.env.RUBRICA_SAMPLES ?? "";
/** Other people's files, whose licences keep them out of the repository. */
export const hasSamples = SAMPLES !== "" && existsSync(join(SAMPLES, "pdf"));
export const inSamples = (path: string) => join(SAMPLES, path);

const latin1 = (text: string) => Buffer.from(text, "latin1");
export const appended = (file: Buffer, ...more: (string | Buffer)[]) =>
  Buffer.concat([file, ...more.map((it) => (typeof it === "string" ? latin1(it) : it))]);

export function flipped(file: Buffer, at: number): Buffer {
  const copy = Buffer.from(file);
  copy.writeUInt8(copy.readUInt8(at) ^ 1, at);
  return copy;
}

export const withStream = (file: Buffer, content: Buffer) =>
  appended(file, `\n900 0 obj\n<</Length ${content.length}>>\nstream\n`, content, "\nendstream\nendobj\n%%EOF\n");

/** Appends a signature dictionary, with what `sign` makes of its range. No field leads to it, which a verifier of bytes does not miss. */
export function withSignature(file: Buffer, sign: (range: Buffer) => Buffer, room = 16_384): Buffer {
  const opening = (range: string) => `\n901 0 obj\n<</Type/Sig/ByteRange [${range.padEnd(36)}]/Contents `;
  const [gap, ending] = [file.length + opening("").length, ">>\nendobj\n%%EOF\n"];
  const before = appended(file, opening(`0 ${gap} ${gap + 2 * room + 2} ${ending.length}`));
  const digits = sign(appended(before, ending)).toString("hex");
  return appended(before, `<${digits.padEnd(2 * room, "0")}>`, ending);
}
