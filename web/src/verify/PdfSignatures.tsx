import { code } from "../ui/Facts";
import { Tag } from "../ui/Notice";
import type { Outcome } from "../verifier";
import type { Chain, PdfSignature } from "../verifier/pdf";
import { useVerifyTexts } from "./texts";

const decided = (result: Outcome) => (result === "SKIPPED" ? "UNKNOWN" : result);

function Why({ of: { result, detail } }: { of: { result: Outcome; detail: string } }) {
  return result === "PASS" ? null : <small lang="en">{detail}</small>;
}

function ChainLines({ chain }: { chain: Chain }) {
  const { pdf: t } = useVerifyTexts().verify;
  return (
    <>
      <small>
        {t.chains[decided(chain.result)](chain.top.name)} {!chain.inDate && <b>{t.outOfDate}</b>}
      </small>
      <Why of={chain} />
      <small>SHA-256 {code(chain.top.fingerprint)}</small>
    </>
  );
}

function TimeStampLines({ stamp }: { stamp: NonNullable<PdfSignature["timeStamp"]> }) {
  const t = useVerifyTexts();
  const { stamped, stamps } = t.verify.pdf;
  return (
    <div>
      <small>
        <b>
          {stamp.at
            ? stamped(t.moment(stamp.at), stamp.authority ?? "")
            : stamps[stamp.result === "FAIL" ? "FAIL" : "UNKNOWN"]}
        </b>
      </small>
      <Why of={stamp} />
      {stamp.chain && <ChainLines chain={stamp.chain} />}
    </div>
  );
}

function ProofLine({ claim }: { claim: NonNullable<PdfSignature["openTimestamps"]> }) {
  const { pdf: t } = useVerifyTexts().verify;
  const { bitcoinHeight = null, calendars = [] } = claim === "UNREADABLE" ? {} : claim;
  if (bitcoinHeight !== null) return <small>{t.bitcoin(bitcoinHeight)}</small>;
  return <small>{calendars.length > 0 ? t.pending(calendars.join(", ")) : t.badProof}</small>;
}

function SignatureRow({ signature }: { signature: PdfSignature }) {
  const t = useVerifyTexts();
  const { pdf: texts } = t.verify;
  const { result, kind, holder, bytesAfter, chain, timeStamp, openTimestamps } = signature;
  const about = new Set([texts.kinds[kind], holder?.organisation, holder?.unit, holder?.email].filter(Boolean));
  const isFalse = [signature, chain, timeStamp, timeStamp?.chain].some((it) => it?.result === "FAIL");
  // Never green: that it is intact says nothing of who made it.
  const tone = result === "FAIL" ? "bad" : bytesAfter === 0 && !isFalse ? "plain" : "warn";
  return (
    <li>
      <div className="grow stack tight">
        <div>
          <strong>{holder?.name || texts.unnamed}</strong>
          <small>{[...about].join(" · ")}</small>
          {bytesAfter !== null && <small>{bytesAfter === 0 ? texts.whole : texts.part(t.size(bytesAfter))}</small>}
          {signature.detail !== timeStamp?.detail && <Why of={signature} />}
          {chain && <ChainLines chain={chain} />}
        </div>
        {timeStamp && <TimeStampLines stamp={timeStamp} />}
        {openTimestamps && <ProofLine claim={openTimestamps} />}
      </div>
      <Tag tone={tone}>{texts.states[decided(result)]}</Tag>
    </li>
  );
}

export function PdfSignatures({ name, signatures }: { name: string; signatures: PdfSignature[] }) {
  const { pdf: t } = useVerifyTexts().verify;
  return (
    <div className="stack tight">
      <h2>{t.title(name)}</h2>
      <p className="muted">{t.noTrust}</p>
      <ul className="rows">
        {signatures.map((signature, place) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a signature is known by its place in the file.
          <SignatureRow key={place} signature={signature} />
        ))}
      </ul>
    </div>
  );
}
