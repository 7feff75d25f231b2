import { signaturesIn, verifyPdf } from "../verifier/pdf";
import { type Settings, serve } from "./job";

serve<Settings | undefined>(async (bytes, settings) =>
  settings ? verifyPdf(bytes, settings) : { signatures: await signaturesIn(bytes) },
);
