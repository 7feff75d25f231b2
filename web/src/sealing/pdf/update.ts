import { PdfArray, PdfDict, PdfName, PdfNumber, type PdfObject, PdfRef, PdfStream, PdfString } from "@libpdf/core";
import { Obstacle } from "../obstacle";
import type { Pdf } from "./open";
import { type Cipher, write } from "./write";

export const numbers = (...values: number[]) => new PdfArray(values.map((value) => PdfNumber.of(value)));

const padded = (value: number, width: number) => String(value).padStart(width, "0");

/** The objects of one incremental update, and their bytes. It changes the objects that `pdf` has read. */
export class Update {
  private readonly pdf: Pdf;
  private readonly objects = new Map<number, [PdfRef, PdfObject]>();
  private nextNumber: number;

  constructor(pdf: Pdf) {
    this.pdf = pdf;
    this.nextNumber = pdf.nextNumber;
  }

  add(object: PdfObject): PdfRef {
    const ref = PdfRef.of(this.nextNumber++);
    this.objects.set(ref.objectNumber, [ref, object]);
    return ref;
  }

  /** Changes the value at `path` below `root`. Only its holder is written again, and missing dictionaries are made. */
  edit(root: PdfRef, path: string[], change: (value: PdfObject | undefined) => PdfObject) {
    const inside = (value: PdfObject | undefined, [key, ...rest]: string[]): PdfObject | undefined => {
      const found = this.pdf.at(value);
      let changed: PdfObject;
      if (key === undefined) changed = change(found);
      else {
        const dictionary = found ?? new PdfDict();
        if (!(dictionary instanceof PdfDict) || dictionary.type !== "dict") throw new Obstacle("DAMAGED");
        const member = inside(dictionary.get(key), rest);
        if (!member) return undefined;
        dictionary.set(key, member);
        changed = dictionary;
      }
      if (!(found && value instanceof PdfRef)) return changed;
      this.objects.set(value.objectNumber, [value, changed]);
      return undefined;
    };
    inside(root, path);
  }

  append(root: PdfRef, path: string[], item: PdfRef) {
    this.edit(root, path, (list = new PdfArray()) => {
      if (!(list instanceof PdfArray)) throw new Obstacle("DAMAGED");
      list.push(item);
      return list;
    });
  }

  /** What goes after the file's bytes. `ending` goes inside the dictionary `last`, unencrypted, at `place`. */
  finish(last: PdfRef, ending: string): { text: string; place: number } {
    const { length: base, revision } = this.pdf;
    const offsets: [PdfRef, number][] = [];
    let [text, place] = ["\n", 0];
    for (const [number, [ref, object]] of [...this.objects].sort(([one], [other]) => one - other)) {
      offsets.push([ref, base + text.length]);
      text += `${number} ${ref.generation} obj\n${write(object, this.cipherFor(ref))}`;
      if (number === last.objectNumber) {
        place = text.length - ">>".length;
        text = `${text.slice(0, place)}${ending}>>`;
      }
      text += "\nendobj\n";
    }
    const start = base + text.length;
    // An update has to be of the same kind as the section before it.
    text += revision.isTable ? this.table(offsets) : this.stream(offsets, start);
    return { text: `${text}\nstartxref\n${start}\n%%EOF\n`, place };
  }

  private cipherFor({ objectNumber, generation }: PdfRef): Cipher | undefined {
    const handler = this.pdf.securityHandler;
    if (!handler) return undefined;
    return {
      string: (plain) => handler.encryptString(plain, objectNumber, generation),
      stream: (plain) => handler.encryptStream(plain, objectNumber, generation),
    };
  }

  private table(offsets: [PdfRef, number][]): string {
    const rows = offsets.map(
      ([ref, at]) => `${ref.objectNumber} 1\n${padded(at, 10)} ${padded(ref.generation, 5)} n \n`,
    );
    return `xref\n0 1\n0000000000 65535 f \n${rows.join("")}trailer\n${write(this.trailer())}`;
  }

  private stream(others: [PdfRef, number][], start: number): string {
    const own = PdfRef.of(this.nextNumber++);
    const offsets = [...others, [own, start] as const];
    const rows = new DataView(new ArrayBuffer(7 * offsets.length));
    offsets.forEach(([ref, at], row) => {
      rows.setUint8(7 * row, 1);
      rows.setUint32(7 * row + 1, at);
      rows.setUint16(7 * row + 5, ref.generation);
    });
    const about = this.trailer();
    about.set("Type", PdfName.of("XRef"));
    about.set("W", numbers(1, 4, 2));
    about.set("Index", numbers(...offsets.flatMap(([ref]) => [ref.objectNumber, 1])));
    return `${own.objectNumber} 0 obj\n${write(new PdfStream(about, new Uint8Array(rows.buffer)))}\nendobj`;
  }

  private trailer(): PdfDict {
    const { trailer: former, catalog, revision } = this.pdf;
    const random = () => PdfString.fromBytes(crypto.getRandomValues(new Uint8Array(16)));
    const trailer = PdfDict.of({
      Root: catalog,
      Size: PdfNumber.of(this.nextNumber),
      Prev: PdfNumber.of(revision.start),
      // The first half names the document, and is part of an encrypted one's key.
      ID: PdfArray.of(this.pdf.list(former, "ID")[0] ?? random(), random()),
    });
    for (const key of ["Info", "Encrypt"]) {
      const value = former.get(key);
      if (value) trailer.set(key, value);
    }
    return trailer;
  }
}
