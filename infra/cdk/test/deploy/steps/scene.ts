import type { Api } from "../client.js";
import type { Company, Person, Place } from "../company.js";
import type { Deployment } from "../deployment.js";
import type { Outside } from "../outside.js";
import type { Sandbox } from "../sandbox.js";

/** A stack that is on, with a company that has completed one document. */
export interface Scene {
  sandbox: Sandbox;
  outside: Outside;
  stack: Deployment;
  api: Api;
  company: Company;
  ana: Person;
  /** That document, which has a file. */
  deed: Place;
}
