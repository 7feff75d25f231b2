import { PDF, PdfArray, PdfDict, PdfNumber, type PdfObject, PdfRef } from "@libpdf/core";
import { find } from "../bytes";
import { Obstacle } from "../obstacle";
import { followRevisions } from "./revisions";

/** Reads a PDF far enough to say whether, and how, it can be added to. */
export async function open(bytes: Uint8Array) {
  const beginning = bytes.subarray(0, 1029);
  const header = find(beginning, "%PDF-");
  if (header === beginning.length) throw new Obstacle("NOT_A_PDF");
  // Offsets count from the header, which junk may precede.
  const body = bytes.subarray(header);
  const revision = followRevisions(body);
  const document = await PDF.load(body).catch((error) => {
    throw new Obstacle(revision.encrypted ? "NEEDS_PASSWORD" : "DAMAGED", error);
  });
  const { info, registry } = document.context;
  if (!info.isAuthenticated) throw new Obstacle("NEEDS_PASSWORD");
  const [catalog, page] = [info.trailer.getRef("Root"), document.getPage(0)?.ref];
  // Readers repair such a file in memory, each in its own way, and an update would build on the broken table.
  if (document.recoveredViaBruteForce || !catalog || !page) throw new Obstacle("DAMAGED");

  /** The value at `path` below `from`, through any references. */
  function at(from: PdfObject | undefined, ...path: string[]): PdfObject | undefined {
    const value = from instanceof PdfRef ? registry.resolve(from) : from;
    const [key, ...rest] = path;
    if (key === undefined) return value && value.type !== "null" ? value : undefined;
    return value instanceof PdfDict ? at(value.get(key), ...rest) : undefined;
  }

  function list(from: PdfObject | undefined, ...path: string[]): PdfObject[] {
    const value = at(from, ...path);
    return value instanceof PdfArray ? value.toArray() : [];
  }

  /** Each node of a tree of `Kids` once. `loops` says whether a branch was met twice. */
  function tree(roots: (PdfObject | undefined)[]) {
    const [nodes, pending] = [new Set<PdfObject>(), [...roots]];
    let loops = false;
    while (pending.length > 0) {
      const node = at(pending.pop());
      const kids = list(node, "Kids");
      if (!node) continue;
      if (nodes.has(node)) loops ||= kids.length > 0;
      else for (const kid of kids) pending.push(kid);
      nodes.add(node);
    }
    return { nodes: [...nodes], loops };
  }

  if (tree([at(catalog, "Pages")]).loops) throw new Obstacle("DAMAGED");
  const fields = tree(list(catalog, "AcroForm", "Fields")).nodes;
  const signed = fields.filter((field) => at(field, "V", "ByteRange"));
  const signatures = [at(catalog, "Perms", "DocMDP"), ...signed.map((field) => at(field, "V"))];
  const permissions = [
    ...signed.map((field) => at(field, "Lock", "P")),
    ...signatures.flatMap((it) => list(it, "Reference")).map((reference) => at(reference, "TransformParams", "P")),
  ];
  if (permissions.some((level) => level instanceof PdfNumber && level.value === 1))
    throw new Obstacle("CERTIFICATION_FORBIDS_CHANGES");

  const nextNumber = Math.max(registry.nextObjectNumber, info.trailer.getNumber("Size")?.value ?? 0);
  // ISO 32000 allows 8,388,607.
  if (nextNumber > 8_000_000) throw new Obstacle("DAMAGED");
  return { ...info, length: body.length, revision, catalog, page, fieldCount: fields.length, nextNumber, at, list };
}

export type Pdf = Awaited<ReturnType<typeof open>>;
