const plain = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Those whose name or address has `search` in it, whatever the case and the accents. */
export function matching<Person extends { name: string | null; email: string | null }>(
  people: Person[],
  search: string,
): Person[] {
  const wanted = plain(search.trim());
  return wanted ? people.filter(({ name, email }) => plain(`${name ?? ""} ${email ?? ""}`).includes(wanted)) : people;
}
