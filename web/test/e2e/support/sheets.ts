import type { Upload } from "./world";

/** As Excel saves a sheet in Brazil: Windows-1252, semicolons, a title, blank rows, and every row padded. */
export function brazilianCsv(header: string[], ...rows: string[][]): Upload {
  const line = (cells: string[]) => `${header.map((_, at) => cells[at] ?? "").join(";")}\r\n`;
  const text = [["Relação de pessoas"], [], header, ...rows, []].map(line).join("");
  return { name: "Relação.csv", mimeType: "application/vnd.ms-excel", buffer: Buffer.from(text, "latin1") };
}
