import { checkTableSize } from '../limits';

/** What the sheets of a file hold together. Repeats and merges cannot make that more than a text table may. */
export interface Tally {
  readonly file: string;
  cells: number;
  bytes: number;
}

/** The cells of one sheet, counted from 0. */
export class Grid {
  readonly rows: (string | undefined)[][] = [];

  constructor(
    readonly tally: Tally,
    readonly name: string,
  ) {}

  set(row: number, column: number, text: string | undefined): void {
    if (!text) return;
    const cells = (this.rows[row] ??= []);
    checkTableSize(this.tally.file, 'lines', row + 1);
    checkTableSize(this.tally.file, 'cells', (this.tally.cells += Math.max(1, column + 1 - cells.length)));
    checkTableSize(this.tally.file, 'bytes', (this.tally.bytes += text.length));
    cells[column] = text;
  }

  /** A cell that is merged over several rows holds for each of them, as an antenna does for its H and V. */
  mergeDown(row: number, column: number, lastRow: number): void {
    const last = Math.min(lastRow, this.rows.length - 1);
    checkTableSize(this.tally.file, 'cells', (this.tally.cells += Math.max(0, last - row)));
    for (let below = row + 1; below <= last; below++)
      if (this.rows[below]) this.set(below, column, this.rows[row]?.[column]);
  }
}
