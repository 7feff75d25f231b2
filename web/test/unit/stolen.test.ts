import { secp256k1 } from "@noble/curves/secp256k1.js";
import {
  concat,
  keccak256,
  parseSignature,
  serializeCompactSignature,
  serializeErc6492Signature,
  signatureToCompactSignature,
  toHex,
} from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { expect, test } from "vitest";
import { plainSignature } from "../../src/stolen/registry";

const owner = privateKeyToAccount(keccak256("0x01"));
const hash = keccak256("0x02");
const plain = await owner.sign({ hash });
const { r, s, yParity = 0 } = parseSignature(plain);
const highS = toHex(secp256k1.Point.Fn.ORDER - BigInt(s), { size: 32 });

test.each([
  ["as it should be", plain],
  ["with a v of 0 or 1", concat([r, s, toHex(yParity, { size: 1 })])],
  ["with a high s", concat([r, highS, toHex(28 - yParity)])],
  ["in 64 bytes", serializeCompactSignature(signatureToCompactSignature({ r, s, yParity }))],
])("a key's signature %s is sent as the contract takes it", async (_, given) => {
  expect(await plainSignature(given, hash, owner.address)).toBe(plain);
});

test("a contract wallet's signature is left alone, unless the wallet does not exist yet", async () => {
  const wallet = `0x${"11".repeat(20)}` as const;
  for (const given of [concat([r, highS, "0x00"]), concat([r, s, "0x1f"]), concat([plain, plain])]) {
    expect(await plainSignature(given, hash, wallet)).toBe(given);
  }
  const wrapped = serializeErc6492Signature({ address: wallet, data: "0x", signature: plain });
  await expect(plainSignature(wrapped, hash, wallet)).rejects.toMatchObject({ kind: "undeployed" });
});
