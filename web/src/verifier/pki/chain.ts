import { type Finding, fail, pass, unknown, worst } from "../report";
import { checkSigned } from "./algorithms";
import { type Certificate, nameOf } from "./certificate";
import { same } from "./der";

const MAX_LENGTH = 8;
const MAX_CANDIDATES = 4;

/** `PASS` says that the chain leads to a root, and nothing of whether that root deserves trust. */
export interface Chain extends Finding {
  /** The last certificate that was reached: the root, or the one whose issuer the file lacks. */
  top: { name: string; fingerprint: string; isRoot: boolean };
  /** Whether each certificate was within its dates at the time that was asked about. */
  inDate: boolean;
}

const mayHaveIssued = (issuer: Certificate, { issuer: name, issuerKeyId }: Certificate) =>
  (!issuerKeyId || !issuer.keyId || same(issuerKeyId, issuer.keyId)) && issuer.subject.isEqual(name);

/** Follows the issuers of `leaf` as far as `known` has them. */
export async function checkChain(leaf: Certificate, known: Certificate[], at: Date): Promise<Chain> {
  const [path, links] = [[leaf], [] as Finding[]];
  let last = leaf;
  const ending = (finding: Finding, isRoot = false): Chain => ({
    ...(worst([...links, finding]) ?? finding),
    top: { name: last.name, fingerprint: last.fingerprint, isRoot },
    inDate: path.every((certificate) => certificate.validAt(at)),
  });
  while (path.length <= MAX_LENGTH) {
    // A root is known by its fingerprint, so a weak signature of its own takes nothing from the chain.
    if (mayHaveIssued(last, last) && (await checkSigned(last.key, last.signed)).result !== "FAIL") {
      return ending(pass("it leads to a root"), true);
    }
    const isNew = ({ fingerprint }: Certificate) => path.every((it) => it.fingerprint !== fingerprint);
    const candidates = known.filter((it) => isNew(it) && mayHaveIssued(it, last)).slice(0, MAX_CANDIDATES);
    if (candidates.length === 0) return ending(unknown(`the file lacks the certificate of ${nameOf(last.issuer)}`));
    const tried = await Promise.all(
      candidates.map(async (issuer) => ({ issuer, link: await checkSigned(issuer.key, last.signed) })),
    );
    const found = tried.find(({ link }) => link.result === "PASS") ?? tried.find(({ link }) => link.result !== "FAIL");
    if (!found) return ending(fail(`the certificate of ${last.name} was not signed by ${nameOf(last.issuer)}`));
    if (!found.issuer.mayIssue(path.length - 1)) return ending(fail(`${found.issuer.name} may not issue it`));
    links.push(found.link);
    last = found.issuer;
    path.push(last);
  }
  return ending(unknown("the chain is too long to follow"));
}
