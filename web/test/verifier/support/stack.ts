import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Json } from "./files";
import { binary } from "./verifiers";

export interface Stack {
  url: string;
  folder: string;
  rpcUrl: string;
  chainId: number;
  registry: string;
  stolenWallets: `0x${string}`;
  operatorSubject: string;
  keys: object;
  stop(): Promise<void>;
}

export async function startStack(settings: Record<string, string> = {}): Promise<Stack> {
  const folder = await mkdtemp(join(tmpdir(), "rubrica-stack-"));
  const args = [
    "dev",
    "--port",
    "0",
    "--data",
    join(folder, "data"),
    "--no-rate-limit",
    "--set",
    "RUBRICA_SELF_SERVICE=true",
  ];
  for (const [name, value] of Object.entries(settings)) args.push("--set", `${name}=${value}`);
  const child = spawn(binary(), args, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(child, "exit");
  const stop = async () => {
    child.kill();
    await ended;
    await rm(folder, { recursive: true, force: true });
  };
  try {
    const url = await new Promise<string>((resolve, reject) => {
      ended.then(() => reject(new Error("rubrica dev ended before it printed its URL")), reject);
      createInterface(child.stdout).on("line", (line) => {
        const found = /running at (http:\S+?)\/?$/.exec(line)?.[1];
        if (found) resolve(found);
      });
    });
    const get = async (path: string): Promise<Json> => (await fetch(url + path)).json();
    return { ...(await get("/dev/info")).data, keys: await get("/.well-known/rubrica-keys.json"), url, folder, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
