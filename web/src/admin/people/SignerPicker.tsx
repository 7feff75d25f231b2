import { useEffect, useState } from "react";
import type { Schema } from "../../client";
import { useCompanyTexts } from "../../i18n/company";
import { Button } from "../../ui/Button";
import { Checkbox } from "../../ui/Field";
import { Notice } from "../../ui/Notice";
import { ListImport } from "../import/ListImport";
import { PendingList } from "../PendingList";
import { Outsider, Terms } from "./ChoiceFields";
import { type Choice, choiceOf, MAX_ORDER, MAX_SIGNERS, merged, repeatedIn } from "./choices";
import { MemberChoices } from "./MemberChoices";
import { type Person, usePeople } from "./usePeople";

interface Props {
  chosen: Choice[];
  onChange(next: Choice[]): void;
  /** The last group of those who are on the document already, if it has an order. */
  lastGroup?: number;
}

export function SignerPicker({ chosen, onChange, lastGroup = 0 }: Props) {
  const { picker: t } = useCompanyTexts().admin;
  const list = usePeople();
  const { query, people } = list;
  const [wantsOrder, setWantsOrder] = useState(lastGroup > 0);
  const hasOrder = chosen.some(({ order }) => order !== undefined);
  // An order may also come with a file or a former version, and must outlast the emptying of its last number.
  if (hasOrder && !wantsOrder) setWantsOrder(true);
  useEffect(() => {
    // A former version's signer who has since left would be chosen with no row to undo it.
    const members = new Set(people?.map(({ userId }) => userId));
    const present = chosen.filter(({ userId }) => !userId || members.has(userId));
    if (people && !query.isValidating && !query.error && present.length < chosen.length) onChange(present);
  });
  if (!people) return <PendingList {...list} />;

  const group = (number: number) => Math.min(number, MAX_ORDER);
  const next = wantsOrder ? group(Math.max(lastGroup, ...chosen.map(({ order }) => order ?? 0)) + 1) : undefined;
  const choicesOf = (userId?: string) => chosen.filter((choice) => choice.userId === userId);
  const drop = (some: Choice[]) => onChange(chosen.filter((choice) => !some.includes(choice)));
  const propsOf = (choice: Choice) => ({
    choice,
    ordered: wantsOrder,
    onChange: (change: Partial<Choice>) => onChange(chosen.map((it) => (it === choice ? { ...it, ...change } : it))),
  });

  function add(some: Person[]) {
    const taken = new Set(chosen.map(({ userId }) => userId));
    const fresh = some.filter(({ userId }) => !taken.has(userId));
    const choose = (person: Person) =>
      choiceOf({ ...person, method: person.walletAddress ? "WALLET" : "EMAIL", role: "SHAREHOLDER", order: next });
    onChange([...chosen, ...fresh.map(choose)]);
  }
  function setOrdered(on: boolean) {
    setWantsOrder(on);
    onChange(chosen.map((choice, at) => ({ ...choice, order: on ? group(lastGroup + at + 1) : undefined })));
  }
  function addRows(rows: Schema<"ImportRow">[]) {
    list.expect(rows);
    const added = rows.map((row) => choiceOf({ ...row, role: row.role as Choice["role"] }));
    onChange(merged(chosen, added));
  }

  const repeated = repeatedIn(chosen);
  return (
    <div className="stack tight">
      <MemberChoices people={people} list={list} onChooseAll={add}>
        {(person) => {
          const choices = choicesOf(person.userId);
          return (
            <>
              <Checkbox
                label={person.name}
                hint={person.walletAddress ? person.email : t.noWallet(person.email)}
                checked={choices.length > 0}
                onChange={({ target }) => (target.checked ? add([person]) : drop(choices))}
              />
              {choices.map((choice) => (
                <Terms key={choice.key} {...propsOf(choice)} name={person.name} member={person} />
              ))}
            </>
          );
        }}
      </MemberChoices>
      {choicesOf(undefined).length > 0 && <h3>{t.outsiders}</h3>}
      <ul className="rows">
        {choicesOf(undefined).map((choice, at) => (
          <li key={choice.key}>
            <Outsider {...propsOf(choice)} number={at + 1} onRemove={() => drop([choice])} />
          </li>
        ))}
      </ul>
      {repeated && <Notice tone="bad">{t.repeated(repeated.email)}</Notice>}
      {chosen.length > MAX_SIGNERS && <Notice tone="bad">{t.tooMany(MAX_SIGNERS)}</Notice>}
      <ListImport list="signers" onAdd={addRows}>
        <Button icon="plus" onClick={() => onChange([...chosen, choiceOf({ order: next })])}>
          {t.addOutsider}
        </Button>
      </ListImport>
      <Checkbox
        label={t.ordered}
        hint={t.orderedHint}
        checked={wantsOrder}
        onChange={({ target }) => setOrdered(target.checked)}
      />
    </div>
  );
}
