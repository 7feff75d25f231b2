import { useEffect } from "react";
import { useCompanyTexts } from "../../i18n/company";
import { Checkbox } from "../../ui/Field";
import { ListImport } from "../import/ListImport";
import { PendingList } from "../PendingList";
import { MemberChoices } from "./MemberChoices";
import { usePeople } from "./usePeople";

/** Chooses members, by their `userId`. */
export function ReaderPicker({ chosen, onChange }: { chosen: string[]; onChange(next: string[]): void }) {
  const { rounds: t } = useCompanyTexts();
  const list = usePeople();
  const { query, people } = list;
  useEffect(() => {
    // A former version's reader who has since left would be chosen with no row to undo it.
    const members = new Set(people?.map(({ userId }) => userId));
    const present = chosen.filter((userId) => members.has(userId));
    if (people && !query.isValidating && !query.error && present.length < chosen.length) onChange(present);
  });
  if (!people) return <PendingList {...list} />;

  const isChosen = new Set(chosen);
  const add = (some: { userId: string | null }[]) =>
    onChange([...new Set([...chosen, ...some.flatMap(({ userId }) => userId ?? [])])]);
  return (
    <div className="stack tight">
      <Checkbox
        label={t.everyone(people.length)}
        hint={t.everyoneHint}
        checked={people.every(({ userId }) => isChosen.has(userId))}
        onChange={({ target }) => (target.checked ? add(people) : onChange([]))}
      />
      <MemberChoices people={people} list={list} onChooseAll={add}>
        {(person) => (
          <Checkbox
            label={person.name}
            hint={person.email}
            checked={isChosen.has(person.userId)}
            onChange={({ target }) =>
              target.checked ? add([person]) : onChange(chosen.filter((userId) => userId !== person.userId))
            }
          />
        )}
      </MemberChoices>
      <ListImport
        list="readers"
        onAdd={(rows) => {
          list.expect(rows);
          add(rows);
        }}
      />
    </div>
  );
}
