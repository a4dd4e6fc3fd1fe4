export interface Export {
  readonly text: string;
  /** Of antennas that are left out of it. */
  readonly warnings: readonly string[];
}

/** Python's `% .4f`: a space stands for a plus sign. */
export function signed(number: number, decimals: number): string {
  return `${number < 0 ? '' : ' '}${number.toFixed(decimals)}`;
}

/** Names come from the dataset: they must not break a line, or steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}
