/** Separators, and what Windows forbids in a file's name or drops from its end. */
const UNSAFE = /[\p{Cc}/\\:*?"<>|]|[. ]$/gu;
const LONGEST_NAME = 48;

/**
 * Names that can follow `ant_` in a folder's name on any system, one for each row of an ANTENNA table.
 * Ordinary names stay as they are. One that repeats an earlier name, in any letter case, gains its row number.
 */
export function safeAntennaNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, row) => {
    let safe = Array.from(name.trim()).slice(0, LONGEST_NAME).join('').replace(UNSAFE, '_') || String(row);
    while (taken.has(safe.toLowerCase())) safe += `-${row}`;
    taken.add(safe.toLowerCase());
    return safe;
  });
}
