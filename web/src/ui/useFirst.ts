import { useState } from "react";

/** The start of a list that may be too long to draw, and a way to see more of it. */
export function useFirst<Item>(items: Item[], step: number) {
  const [count, setCount] = useState(step);
  return { shown: items.slice(0, count), more: items.length > count ? () => setCount(count + step) : undefined };
}
