export const count = (value: number): string => value.toLocaleString("en-US");

/** Three significant digits. */
export const figure = (value: number): string =>
  value.toLocaleString("en-US", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

/** A Markdown table, padded so that it also reads well on a terminal. The first and last columns hold text. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [header, ...rows].map((row) => header.map((_, column) => (row[column] ?? "").replaceAll("|", "\\|")));
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column]!.length)));
  const isText = (column: number): boolean => column === 0 || column === header.length - 1;
  const padded = cells.map((row) =>
    row.map((cell, column) => (isText(column) ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!))),
  );
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (isText(column) ? "-" : ":"));
  return [padded[0]!, rule, ...padded.slice(1)].map((row) => `| ${row.join(" | ")} |`).join("\n");
}
