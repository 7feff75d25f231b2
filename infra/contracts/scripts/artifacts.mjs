// Writes the committed bytecode, which lets the rest of the project build without a Solidity
// compiler. With --check, fails if any of it differs from what the source compiles to.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));
const REPOSITORY = join(PROJECT, "../..");

/** @typedef {{ contract: string, kind: "creation" | "runtime", folder: string }} Artifact */

/** @type {Artifact[]} */
const ARTIFACTS = [
  { contract: "Registry", kind: "creation", folder: "shared/chain/artifacts" },
  { contract: "Registry", kind: "runtime", folder: "shared/chain/artifacts" },
  { contract: "WalletCheck", kind: "creation", folder: "shared/chain/artifacts" },
  { contract: "StolenWallets", kind: "creation", folder: "shared/chain/artifacts" },
  { contract: "Profiles", kind: "creation", folder: "shared/chain/artifacts" },
  { contract: "PlainDelegate", kind: "creation", folder: "tests/clients/artifacts" },
  { contract: "SessionKeyDelegate", kind: "creation", folder: "tests/clients/artifacts" },
];

/** @param {Artifact} artifact */
function compiledHex({ contract, kind }) {
  const output = JSON.parse(
    readFileSync(join(PROJECT, "out", `${contract}.sol`, `${contract}.json`), "utf8"),
  );
  const code = kind === "creation" ? output.bytecode : output.deployedBytecode;
  if (Object.keys(code.immutableReferences ?? {}).length > 0) {
    throw new Error(`${contract} has immutables, so its deployed code has no fixed hash`);
  }
  return `${code.object.slice("0x".length)}\n`;
}

const { values } = parseArgs({ options: { check: { type: "boolean" } } });

execFileSync(process.execPath, [join(PROJECT, "scripts/forge.mjs"), "build"], { stdio: "inherit" });

for (const artifact of ARTIFACTS) {
  const name = join(artifact.folder, `${artifact.contract}.${artifact.kind}.hex`);
  const path = join(REPOSITORY, name);
  const hex = compiledHex(artifact);
  if (!values.check) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, hex);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== hex) {
    console.error(`${name} differs from its source. Run "npm run artifacts" in infra/contracts.`);
    process.exitCode = 1;
  }
}
