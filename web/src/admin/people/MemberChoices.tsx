import { type ReactNode, useState } from "react";
import { useCompanyTexts } from "../../i18n/company";
import { routes } from "../../routes";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/Failure";
import { useFirst } from "../../ui/useFirst";
import { useCompany } from "../company";
import { matching } from "./search";
import type { Person, usePeople } from "./usePeople";

const SEARCH_FROM = 8;

interface Props {
  people: Person[];
  list: ReturnType<typeof usePeople>;
  onChooseAll(found: Person[]): void;
  children(person: Person): ReactNode;
}

/** The company's members to choose from, with a search once they are many. */
export function MemberChoices({ people, list: { query, long }, onChooseAll, children }: Props) {
  const { admin, showMore } = useCompanyTexts();
  const t = admin.picker;
  const { path, may } = useCompany();
  const [search, setSearch] = useState("");
  const found = matching(people, search);
  const { shown, more } = useFirst(found, 100);
  return (
    <>
      {people.length >= SEARCH_FROM && (
        <div className="row">
          <input
            className="grow"
            type="search"
            aria-label={t.search}
            placeholder={t.search}
            onChange={({ target }) => setSearch(target.value)}
            // Enter here would send the document.
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
          <Button onClick={() => onChooseAll(found)}>{t.chooseAll}</Button>
        </div>
      )}
      <ul className="rows choices">
        {shown.map((person) => (
          <li key={person.userId}>{children(person)}</li>
        ))}
        {more && (
          <li>
            <Button look="quiet" onClick={more}>
              {showMore}
            </Button>
          </li>
        )}
      </ul>
      {may.administer && (
        <p className="muted small">
          {t.someoneMissing}{" "}
          {/* In a new tab, so that the form stays as it is. A short list is read again on return. */}
          <a href={`${routes.company(path)}/members`} target="_blank" rel="noreferrer">
            {t.addMembers}
          </a>
        </p>
      )}
      {long && (
        <div className="row">
          <Button look="quiet" busy={query.isValidating} onClick={() => query.mutate()}>
            {t.reload}
          </Button>
        </div>
      )}
      <Failure error={query.error} />
    </>
  );
}
