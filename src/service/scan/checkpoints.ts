import { STORED_NAMES } from '@/api/scan/columns';
import type { ScanRow } from '@/api/scan/row';
import { columnOf } from '@/datasets/scan/layout';
import type { Columns } from '@/datasets/scan/write';
import type { Pool } from '../pool';

/** The wait between checkpoints doubles from the first of these to the second. A kill loses no more. */
const FIRST_INTERVAL_MS = 500;
const LONGEST_INTERVAL_MS = 15_000;
const MOST_WAITING_ROWS = 4096;

/** Appends rows to a partial store now and then, in a worker, while the scan goes on. */
export class Checkpoints {
  readonly #folder: string;
  readonly #pool: Pool;
  #first: number;
  #waiting: ScanRow[] = [];
  #writing: Promise<void> = Promise.resolve();
  #intervalMs = FIRST_INTERVAL_MS;
  #dueMs = performance.now() + FIRST_INTERVAL_MS;

  constructor(folder: string, first: number, pool: Pool) {
    this.#folder = folder;
    this.#first = first;
    this.#pool = pool;
  }

  async add(rows: readonly ScanRow[]): Promise<void> {
    for (const row of rows) this.#waiting.push(row);
    if (performance.now() >= this.#dueMs || this.#waiting.length >= MOST_WAITING_ROWS) await this.#begin();
  }

  /** Resolves when every row that was added is in the store. */
  async flush(): Promise<void> {
    await this.#begin();
    await this.#writing;
  }

  async #begin(): Promise<void> {
    await this.#writing;
    if (this.#waiting.length === 0) return;
    const [rows, first] = [this.#waiting.splice(0), this.#first];
    const columns = Object.fromEntries(STORED_NAMES.map((name) => [name, columnOf(rows, name)])) as Columns;
    this.#first += rows.length;
    this.#intervalMs = Math.min(2 * this.#intervalMs, LONGEST_INTERVAL_MS);
    this.#dueMs = performance.now() + this.#intervalMs;
    this.#writing = this.#pool.run(
      'scan.append',
      { folder: this.#folder, first, columns },
      { priority: 'prefetch' },
    );
    this.#writing.catch(() => undefined); // A failure is reported at the next checkpoint.
  }
}
