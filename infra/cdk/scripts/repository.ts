// The files of this repository that the template is made from or held to.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Counted from `dist/scripts`, where this runs. */
export const pathOf = (file: string) =>
  fileURLToPath(new URL(`../../../../${file}`, import.meta.url));

export const textOf = (file: string) => readFileSync(pathOf(file), "utf8");

export interface Operation {
  id: string;
  method: string;
  path: string;
  /** The binary that serves it. */
  function: string;
  headers: string[];
}

interface Described {
  operationId: string;
  tags: string[];
  parameters?: { name: string; in: string }[];
}

export function operations(): Operation[] {
  const paths: Record<string, Record<string, Described>> = JSON.parse(
    textOf("functions/openapi.json"),
  ).paths;
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId, tags, parameters = [] }]) => ({
      id: operationId,
      method: method.toUpperCase(),
      path,
      function: tags[0],
      headers: parameters.filter((it) => it.in === "header").map((it) => it.name),
    })),
  );
}
