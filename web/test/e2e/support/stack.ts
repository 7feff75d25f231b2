import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

export const WEB = join(import.meta.dirname, "../../..");

export const stackUrl = () => process.env.RUBRICA_TEST_URL as string;

/** Starts the stack that the tests share, and returns what stops it. */
export default async function startStack() {
  const { url, stop } = await runStack({ RUBRICA_SELF_SERVICE: "true" });
  process.env.RUBRICA_TEST_URL = url;
  return stop;
}

/** Starts a stack that serves this build, or the one in `RUBRICA_PAGES`. */
export async function runStack(settings: Record<string, string>) {
  const binary = process.env.RUBRICA_BIN;
  if (!binary) throw new Error("Name the rubrica binary in RUBRICA_BIN");
  const data = await mkdtemp(join(tmpdir(), "rubrica-pages-"));
  const args = [
    "dev",
    "--port",
    "0",
    "--data",
    data,
    "--no-rate-limit",
    "--web",
    process.env.RUBRICA_PAGES ?? join(WEB, "dist"),
  ];
  for (const [name, value] of Object.entries(settings)) args.push("--set", `${name}=${value}`);
  const stack = spawn(binary, args, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(stack, "exit").finally(() => rm(data, { recursive: true, force: true }));
  const url = await new Promise<string>((resolve, reject) => {
    ended.then(() => reject(new Error("rubrica dev ended before it printed its URL")), reject);
    createInterface(stack.stdout).on("line", (line) => {
      const found = line.match(/running at (http:\/\/[\d.:]+)/)?.[1];
      if (found) resolve(found);
    });
  });
  const stop = async () => {
    stack.kill();
    await ended;
  };
  return { url, stop };
}
