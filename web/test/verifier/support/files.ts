import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import canonicalize from "canonicalize";

// biome-ignore lint/suspicious/noExplicitAny: the tests build files that are wrong on purpose.
export type Json = any;

export interface EvidenceFile {
  events: Json[];
  [member: string]: Json;
}

export const inRepository = (path: string) => new URL(`../../../../${path}`, import.meta.url);
export const readFromRepository = (path: string) => readFileSync(inRepository(path), "utf8").trim();

const hex = (text: string | Uint8Array) => createHash("sha256").update(text).digest("hex");
export const sha256 = (text: string | Uint8Array) => `0x${hex(text)}` as const;
export const hashOf = (value: Json) => hex(canonicalize(value) ?? "");

/** The same name always gives the same id, so that a failure repeats. */
export const idOf = (name: string) => hex(name).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");

export const ofType = (file: EvidenceFile, type: string) =>
  file.events.filter((event) => event.type === `DOCUMENT_${type}`);
