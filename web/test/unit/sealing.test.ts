import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PdfDict, PdfName, PdfNumber, PdfStream } from "@libpdf/core";
import { afterAll, describe, expect, test } from "vitest";
import { bytesOf, textOf } from "../../src/sealing/bytes";
import { prepareSeal } from "../../src/sealing/pdf";
import { open } from "../../src/sealing/pdf/open";
import { Update } from "../../src/sealing/pdf/update";
import { write } from "../../src/sealing/pdf/write";
import { CMS_BYTES, digestOf, withCms } from "../../src/sealing/prepared";

const CONTENTS = {
  name: "João (王)",
  at: new Date("2030-01-02T03:04:05Z"),
  validation: { ca: bytesOf("the CA"), crl: bytesOf("its CRL") },
};
const SAMPLES = process.env.RUBRICA_SAMPLES && join(process.env.RUBRICA_SAMPLES, "pdf");
const REFUSED: Record<string, string> = {
  "encrypted-with-password.pdf": "NEEDS_PASSWORD",
  "certified-docmdp.pdf": "CERTIFICATION_FORBIDS_CHANGES",
};

const folder = mkdtempSync(join(tmpdir(), "rubrica-sealing-"));
afterAll(() => rmSync(folder, { recursive: true }));

const blobAt = (path: string) => new Blob([new Uint8Array(readFileSync(path))]);
const bytesIn = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
const PLAIN_PATH = join(import.meta.dirname, "../../../cli/assets/sample.pdf");
const PLAIN = blobAt(PLAIN_PATH);

/** The digest stands in for a CMS, which holds it too. */
async function seal(original: Blob, base = original) {
  const prepared = await prepareSeal(original, base, CONTENTS);
  return withCms(base, prepared, Buffer.from((await digestOf(base, prepared)).slice(2), "hex"));
}

async function qpdf(file: Blob, ...args: string[]) {
  writeFileSync(join(folder, "file.pdf"), await bytesIn(file));
  return spawnSync("qpdf", [...args, join(folder, "file.pdf")], { encoding: "utf8", maxBuffer: 2 ** 26 });
}

async function expectTakesTwoSeals(original: Blob) {
  const sealed = await seal(original, await seal(original));
  const text = textOf(await bytesIn(sealed));
  expect(text.startsWith(textOf(await bytesIn(original)))).toBe(true);
  const ranges = [...text.matchAll(/\/ByteRange \[0 (\d+) (\d+) (\d+) *\]\/Contents (<[0-9a-f]+>)>>/g)];
  const [, gap, after, length, cms] = ranges.at(-1) ?? [];
  expect(text.slice(Number(gap), Number(after))).toBe(cms);
  expect([cms?.length, Number(after) + Number(length)]).toEqual([2 * CMS_BYTES + 2, text.length]);

  // Some originals draw warnings themselves, and a seal must add none.
  const [before, check] = [await qpdf(original, "--check"), await qpdf(sealed, "--check")];
  expect([0, before.status], check.stderr).toContain(check.status);
  expect(check.stderr.split("\n").filter((line) => line && !before.stderr.includes(line))).toEqual([]);
  const { stdout } = await qpdf(sealed, "--json", "--json-stream-data=inline");
  const { fields } = JSON.parse(stdout).acroform as { fields: { fullname: string }[] };
  expect(fields.filter(({ fullname }) => /^Seal \d+ [0-9a-f]{8}$/.test(fullname))).toHaveLength(2);
  for (const part of [CONTENTS.name, "D:20300102030405Z", btoa("the CA"), btoa("its CRL")]) {
    expect(stdout).toContain(part);
  }
}

describe.skipIf(!SAMPLES)("the samples", () => {
  test.each(SAMPLES ? readdirSync(SAMPLES) : [])("%s", async (name) => {
    const file = blobAt(join(SAMPLES as string, name));
    if (REFUSED[name]) await expect(seal(file)).rejects.toMatchObject({ kind: REFUSED[name] });
    else await expectTakesTwoSeals(file);
  });
});

test("an encrypted file with object streams takes seals, unless it needs a password", async () => {
  const encrypted = (password: string) => {
    const args = ["--object-streams=generate", "--encrypt", password, "owner", "256", "--", PLAIN_PATH, "-"];
    return new Blob([new Uint8Array(execFileSync("qpdf", args))]);
  };
  await expectTakesTwoSeals(encrypted(""));
  await expect(seal(encrypted("secret"))).rejects.toMatchObject({ kind: "NEEDS_PASSWORD" });
});

test("a file that is no PDF, is cut off or loops is refused", async () => {
  const text = textOf(await bytesIn(PLAIN));
  const looping = `${text}xref\n0 0\ntrailer\n<</Prev ${text.length}>>\nstartxref\n${text.length}\n%%EOF\n`;
  await expect(seal(new Blob(["Dear João"]))).rejects.toMatchObject({ kind: "NOT_A_PDF" });
  for (const file of [PLAIN.slice(0, -40), new Blob([bytesOf(looping)]), new Blob([PLAIN, "9 0 obj\n"])]) {
    await expect(seal(file)).rejects.toMatchObject({ kind: "DAMAGED" });
  }
});

test("another signer's copy must be the document with seals and nothing else", async () => {
  const pdf = await open(await bytesIn(PLAIN));
  const update = new Update(pdf);
  update.edit(pdf.page, ["Contents"], () => update.add(new PdfStream([], bytesOf("0 0 500 500 re f"))));
  const redrawn = new Blob([PLAIN, bytesOf(update.finish(pdf.page, "").text)]);
  const sealed = await seal(PLAIN);
  const copies = {
    OTHER_DOCUMENT: await seal(new Blob(["\n", PLAIN])),
    NOT_SEALED: new Blob([sealed, "\n"]),
    CHANGED: await seal(redrawn),
  };
  for (const [kind, copy] of Object.entries(copies)) await expect(seal(PLAIN, copy)).rejects.toMatchObject({ kind });
});

test("values are written back as they were read", () => {
  const values = PdfDict.of({ H: PdfNumber.of(841.889763779528), E: PdfNumber.of(-1e-7), "A #é": PdfName.of("a/b") });
  expect(write(values)).toBe("<</H 841.889763779528/E -0.0000001/A#20#23#c3#a9 /a#2fb>>");
});
