import type { Schema } from "../client";
import { named, useTexts } from "../i18n";
import { Icon } from "../ui/Icon";

const LOOKS = {
  PASS: ["good", "check"],
  FAIL: ["bad", "cross"],
  UNKNOWN: ["warn", "alert"],
  SKIPPED: ["plain", "dash"],
} as const;

/** With `round`, the checks are worded for a round of acknowledgements. */
export function Checks({ checks, round = false }: { checks: Schema<"Check">[]; round?: boolean }) {
  const { verify: t } = useTexts();
  const names = { ...t.checks, ...(round && t.round.checks) };
  return (
    <ul className="checks">
      {checks.map(({ name, result, detail }) => (
        <li key={name}>
          <span className={`dot ${LOOKS[result][0]}`} role="img" aria-label={t.outcomes[result]}>
            <Icon name={LOOKS[result][1]} />
          </span>
          <span>
            {named(names, name)}
            {result !== "PASS" && <small lang="en">{detail}</small>}
          </span>
        </li>
      ))}
    </ul>
  );
}
