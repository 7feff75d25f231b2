import { useEffect, useState } from "react";

/** The whole seconds until `end`, by a clock that read `now` just now. This device's own may be wrong. */
export function useSecondsUntil(end: string, now: string): number {
  const [ticked, setTicked] = useState({ now, elapsed: 0 });
  useEffect(() => {
    const start = Date.now();
    const timer = setInterval(() => setTicked({ now, elapsed: Date.now() - start }), 1000);
    return () => clearInterval(timer);
  }, [now]);
  const elapsed = ticked.now === now ? ticked.elapsed : 0;
  return Math.max(0, Math.ceil((Date.parse(end) - Date.parse(now) - elapsed) / 1000));
}

export function Countdown({ label, seconds }: { label: string; seconds: number }) {
  return (
    <p className="countdown" role="timer">
      {label}{" "}
      <strong>
        {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, "0")}
      </strong>
    </p>
  );
}
