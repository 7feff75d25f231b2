import useSWR, { useSWRConfig } from "swr";
import { everyItem, type Page, type Paging } from "../client";

/** Five requests. A whole staff takes dozens, one after another. */
const SHORT = 500;

/** A whole list, with how much of it has been `read`. A `long` one is not read again each time the window gets the focus. */
export function useEveryItem<Item>(key: unknown[], list: (paging: Paging) => Promise<Page<Item>>) {
  const { mutate } = useSWRConfig();
  // In the cache, since the reading may outlast the component that began it.
  const counter = ["read", ...key];
  const { data: read = 0 } = useSWR<number>(counter, null);
  async function counted() {
    let count = 0;
    await mutate(counter, count, { revalidate: false });
    return everyItem(async (paging) => {
      const page = await list(paging);
      count += page.data.length;
      await mutate(counter, count, { revalidate: false });
      return page;
    });
  }
  const query = useSWR(key, counted, {
    dedupingInterval: 0,
    focusThrottleInterval: 0,
    revalidateOnFocus: read <= SHORT,
    revalidateOnReconnect: read <= SHORT,
  });
  return { query, read, long: (query.data?.length ?? 0) > SHORT };
}
