import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reference } from "../../src/i18n/en/reference";
import { routesByTopic } from "../../src/reference/openapi";
import { TOPICS, topicOf } from "../../src/reference/topics";

const description = JSON.parse(readFileSync(new URL("../../../functions/openapi.json", import.meta.url), "utf8"));
const found = (search: string) => routesByTopic(description, search, reference.topics);

test("every route of the API has a topic, and every topic a route", () => {
  expect(Object.keys(description.paths).filter((path) => topicOf(path) === "other")).toEqual([]);
  expect(found("").map(([topic]) => topic)).toEqual(TOPICS.filter((topic) => topic !== "other"));
});

test("checking a code is not filed under verification", () => {
  const paths = Object.keys(description.paths).filter((path) => path.endsWith("/verify"));
  expect(paths.map(topicOf).sort()).toEqual(["evidence", "evidence", "walletless"]);
});

test("a topic's title finds its routes", () => {
  const ids = found("erasing personal").flatMap(([, routes]) => routes.map(({ operationId }) => operationId));
  expect(ids).toEqual(["erase_signer", "erase_member"]);
});
