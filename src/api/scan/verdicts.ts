/** The verdicts that one key gives. A file edited by hand may hold other words too. */
export const VERDICTS = [
  { verdict: 'good', key: '1' },
  { verdict: 'bad', key: '2' },
  { verdict: 'unsure', key: '3' },
] as const;
export const CLEAR_VERDICT_KEY = '0';

export const LONGEST_NOTE = 10_000;

export interface Verdict {
  readonly run: number | null;
  readonly event: number;
  /** In lower case. Null when there is only a note. */
  readonly verdict: string | null;
  readonly note: string;
}

/** What is left out stays as it is. A null verdict or an empty note clears it. */
export interface VerdictChange {
  readonly run: number | null;
  readonly event: number;
  readonly verdict?: string | null | undefined;
  readonly note?: string | undefined;
}

export interface Verdicts {
  /** Where they are kept. Null for data at a URL, which has no place beside it. */
  readonly file: string | null;
  readonly verdicts: readonly Verdict[];
}
