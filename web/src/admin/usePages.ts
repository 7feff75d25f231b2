import { useRef } from "react";
import useSWRInfinite from "swr/infinite";
import type { Page, Paging } from "../client";

/** A list that grows a page at a time. */
export function usePages<Answer extends Page<unknown>>(key: unknown[], list: (paging: Paging) => Promise<Answer>) {
  // Every other occasion reads all pages again. To grow, those that are shown are handed back once, by their cursor.
  const shown = useRef(new Map<string | null | undefined, Answer>());
  const query = useSWRInfinite(
    (_, before: Answer | null) => (before?.meta.nextCursor === null ? null : { key, cursor: before?.meta.nextCursor }),
    async ({ cursor }) => {
      const page = shown.current.get(cursor);
      shown.current.delete(cursor);
      return page ?? list({ limit: 50, cursor: cursor ?? undefined });
    },
    { revalidateOnMount: true, revalidateAll: true, dedupingInterval: 0 },
  );
  const { data: pages = [], isValidating } = query;
  function more() {
    // Growing discards a reading that is under way, so it must then do that one's work.
    if (!isValidating) shown.current = new Map(pages.map((page, at) => [pages[at - 1]?.meta.nextCursor, page]));
    return query.setSize(pages.length + 1);
  }
  return {
    query,
    items: query.data?.flatMap((page) => page.data) as Answer["data"] | undefined,
    more: pages.at(-1)?.meta.nextCursor ? more : undefined,
  };
}
