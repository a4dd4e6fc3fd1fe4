import { STORED_NAMES } from '@/api/scan/columns';
import type { ScanRow } from '@/api/scan/row';
import { cellOf, columnOf } from '@/datasets/scan/layout';
import type { Columns } from '@/datasets/scan/write';
import type { Pool } from '../pool';

/** The wait between checkpoints doubles from the first of these to the second. A kill loses no more. */
const FIRST_INTERVAL_MS = 500;
const LONGEST_INTERVAL_MS = 15_000;
const MOST_WAITING_ROWS = 4096;

const noCells = () => STORED_NAMES.map((): (number | string)[] => []);

/** Appends rows to a partial store now and then, in a worker, while the scan goes on. */
export class Checkpoints {
  readonly #folder: string;
  readonly #pool: Pool;
  #first: number;
  /** By column, which takes a fraction of the memory of rows. */
  #waiting = noCells();
  #writing: Promise<void> = Promise.resolve();
  #intervalMs = FIRST_INTERVAL_MS;
  #dueMs = performance.now() + FIRST_INTERVAL_MS;

  constructor(folder: string, first: number, pool: Pool) {
    this.#folder = folder;
    this.#first = first;
    this.#pool = pool;
  }

  async add(rows: readonly ScanRow[]): Promise<void> {
    STORED_NAMES.forEach((name, at) => this.#waiting[at]!.push(...rows.map((row) => cellOf(row, name))));
    if (performance.now() >= this.#dueMs || this.#waitingRows >= MOST_WAITING_ROWS) await this.#begin();
  }

  /** Resolves when every row that was added is in the store. */
  async flush(): Promise<void> {
    await this.#begin();
    await this.#writing;
  }

  get #waitingRows(): number {
    return this.#waiting[0]!.length;
  }

  async #begin(): Promise<void> {
    await this.#writing;
    if (this.#waitingRows === 0) return;
    const first = this.#first;
    const columns = Object.fromEntries(
      STORED_NAMES.map((name, at) => [name, columnOf(this.#waiting[at]!, name)]),
    ) as Columns;
    this.#first += this.#waitingRows;
    this.#waiting = noCells();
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
