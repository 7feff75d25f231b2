export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set`);
  return value;
}

/** An optional contract, where the stack has it. */
export const contract = (name: string) => (process.env[name] || undefined) as `0x${string}` | undefined;
