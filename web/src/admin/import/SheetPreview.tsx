import type { Schema } from "../../client";
import { named } from "../../i18n";
import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/Failure";
import { FilePicker } from "../../ui/FilePicker";
import { Notice, Tag } from "../../ui/Notice";
import { Pending } from "../../ui/Pending";
import { useFirst } from "../../ui/useFirst";
import type { Sheet } from "./useSheet";

type List = "members" | "signers" | "readers";

const TONES = { ADD: "good", UPDATE: "warn", SKIP: "plain", ERROR: "bad" } as const;

function Row({ row, errors, list }: { row: Schema<"ImportRow">; errors: Schema<"RowError">[]; list: List }) {
  const { directory, admin, memberRoles, signerRoles } = useCompanyTexts();
  const t = directory.sheet;
  const details = [
    row.email,
    row.role && named(list === "members" ? memberRoles : signerRoles, row.role),
    row.method && named(admin.methods, row.method),
    row.order && admin.signers.group(row.order),
  ];
  return (
    <li>
      <div className="grow">
        <span className="muted small">{t.row(row.row)}</span> <strong>{row.name}</strong>
        <small>{details.filter(Boolean).join(" · ")}</small>
        {row.walletAddress && list !== "readers" && <code>{row.walletAddress}</code>}
        {errors.map(({ field, message }) => (
          <small key={`${field} ${message}`} className="alarming">
            {field ? `${t.columns[field]}: ${message}` : message}
          </small>
        ))}
      </div>
      <Tag tone={TONES[row.action]}>{t.actions[row.action]}</Tag>
    </li>
  );
}

function Report({ report, list }: { report: Schema<"ImportReport">; list: List }) {
  const { directory, showMore } = useCompanyTexts();
  const t = directory.sheet;
  const faulty = new Set(report.errors.map(({ row }) => row));
  // What needs attention comes first, or it would be lost among thousands of rows.
  const rank = ({ row, action }: Schema<"ImportRow">) => (faulty.has(row) ? 0 : action === "UPDATE" ? 1 : 2);
  const sorted = report.rows.toSorted((one, other) => rank(one) - rank(other));
  const { shown, more } = useFirst(sorted, 50);
  return (
    <>
      {faulty.size > 0 ? (
        <Notice tone="bad">{t.faulty(faulty.size)}</Notice>
      ) : (
        <Notice tone="plain">{t.summary(report.added, report.updated, report.skipped)}</Notice>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the list scrolls, and may hold nothing else to focus */}
      <ul className="rows choices" aria-label={t.preview} tabIndex={0}>
        {shown.map((row) => (
          <Row key={row.row} row={row} list={list} errors={report.errors.filter((error) => error.row === row.row)} />
        ))}
      </ul>
      {more && <Button onClick={more}>{showMore}</Button>}
    </>
  );
}

/** Asks for a CSV file, and shows how each row was understood. `unfinished` holds back the form around it. */
export function SheetPreview({ sheet, list, unfinished }: { sheet: Sheet; list: List; unfinished?: string }) {
  const { directory, document } = useCompanyTexts();
  const t = directory.sheet;
  const { file, report, problem, error } = sheet;
  return (
    <div className="stack tight">
      <FilePicker label={t.file} file={file} onPick={sheet.pick} invalid={unfinished} />
      {!report && <p className="muted small">{t.hints[list]}</p>}
      {file && !report && !problem && !error && <Pending label={document.reading} />}
      {problem && <Notice tone="bad">{problem === "tooLarge" ? t.tooLarge : document.unreadable}</Notice>}
      <Failure error={error} />
      {report && <Report report={report} list={list} />}
    </div>
  );
}
