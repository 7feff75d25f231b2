import { useMemo } from "react";
import { encode } from "uqr";
import { useStolenTexts } from "../i18n/stolen";
import { CopyButton } from "../ui/CopyButton";
import { type Handover, handoverLink } from "./handover";

/** Past this a camera cannot read the code from a screen. A contract wallet's signature can be of any length. */
const LONGEST_CODE = 1200;

function QrCode({ text, label }: { text: string; label: string }) {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(text, { border: 4 });
    return { size, path: data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("") };
  }, [text]);
  return (
    <svg className="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label}>
      <path d={path} />
    </svg>
  );
}

export function HandoverCode({ handover }: { handover: Handover }) {
  const { handover: t } = useStolenTexts().stolen;
  const link = handoverLink(handover);
  return (
    <>
      <p>{handover.signed ? t.signed : t.open}</p>
      {link.length <= LONGEST_CODE && <QrCode text={link} label={t.code} />}
      <CopyButton key={link} text={link} label={t.copy} />
    </>
  );
}
