/** By either end, since junk may come before the header, and a change may have hit it. */
export async function isPdf(file: Blob): Promise<boolean> {
  const [start, end] = await Promise.all([file.slice(0, 1029).text(), file.slice(-1024).text()]);
  return start.includes("%PDF-") || end.trimEnd().endsWith("%%EOF");
}
