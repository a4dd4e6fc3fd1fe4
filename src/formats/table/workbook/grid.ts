import { checkTableSize } from '../limits';

/** The cells of one sheet, counted from 0. Repeats and merges cannot make it larger than a text table may be. */
export class Grid {
  readonly rows: (string | undefined)[][] = [];
  #cells = 0;
  #bytes = 0;

  constructor(
    readonly file: string,
    readonly name: string,
  ) {}

  set(row: number, column: number, text: string | undefined): void {
    if (!text) return;
    const cells = (this.rows[row] ??= []);
    checkTableSize(this.file, 'lines', row + 1);
    checkTableSize(this.file, 'cells', (this.#cells += Math.max(1, column + 1 - cells.length)));
    checkTableSize(this.file, 'bytes', (this.#bytes += text.length));
    cells[column] = text;
  }

  /** A cell that is merged over several rows holds for each of them, as an antenna does for its H and V. */
  mergeDown(row: number, column: number, lastRow: number): void {
    const last = Math.min(lastRow, this.rows.length - 1);
    checkTableSize(this.file, 'cells', (this.#cells += Math.max(0, last - row)));
    for (let below = row + 1; below <= last; below++)
      if (this.rows[below]) this.set(below, column, this.rows[row]?.[column]);
  }
}
