import { hashOf } from "../document/hash";
import { bytesOf, hexOf } from "./bytes";

/** The room for a CMS. */
export const CMS_BYTES = 48 * 1024;

/** An update that lacks only its CMS: what comes before that and after it, one byte to a character. */
export interface Prepared {
  before: string;
  after: string;
}

/** Of the file and the update, but for the place of the CMS. */
export const digestOf = (base: Blob, { before, after }: Prepared) => hashOf(new Blob([base, bytesOf(before + after)]));

export function withCms(base: Blob, { before, after }: Prepared, cms: Uint8Array): Blob {
  if (cms.length > CMS_BYTES) throw new RangeError("The seal does not fit");
  return new Blob([base, bytesOf(`${before}<${hexOf(cms).padEnd(2 * CMS_BYTES, "0")}>${after}`)]);
}
