import { verifyEvidence } from "../verifier";
import { type Settings, serve } from "./job";

serve<Settings>(async (evidence, settings) => ({ report: await verifyEvidence({ evidence, ...settings }) }));
