import { useEffect, useState } from "react";

/** The whole seconds that are left, and what starts them. It goes by the clock, since a hidden tab's timers stall. */
export function useCountdown() {
  const [{ end, now }, set] = useState({ end: 0, now: 0 });
  useEffect(() => {
    if (now >= end) return;
    const timer = setTimeout(() => set({ end, now: Date.now() }), (end - now) % 1000 || 1000);
    return () => clearTimeout(timer);
  }, [end, now]);
  const start = (milliseconds: number) => set({ end: Date.now() + milliseconds, now: Date.now() });
  return [Math.max(0, Math.ceil((end - now) / 1000)), start] as const;
}
