const MOST_ROWS = 2 ** 20;
const MOST_COLUMNS = 2 ** 14;
/** Empty ones before a filled one included. */
const MOST_CELLS = 2 ** 23;

/** The cells of one sheet, counted from 0. It throws once it has grown past any real table. */
export class Grid {
  readonly rows: (string | undefined)[][] = [];
  #cells = 0;

  constructor(readonly name: string) {}

  set(row: number, column: number, text: string | undefined): void {
    if (!text) return;
    const cells = (this.rows[row] ??= []);
    this.#cells += Math.max(1, column + 1 - cells.length);
    if (!(row < MOST_ROWS && column < MOST_COLUMNS && this.#cells <= MOST_CELLS))
      throw new RangeError('The sheet is too large.');
    cells[column] = text;
  }

  /** A cell that is merged over several rows holds for each of them, as an antenna does for its H and V. */
  mergeDown(row: number, column: number, lastRow: number): void {
    for (let below = row + 1; below <= Math.min(lastRow, this.rows.length - 1); below++) {
      this.#cells++;
      if (this.rows[below]) this.set(below, column, this.rows[row]?.[column]);
    }
    if (this.#cells > MOST_CELLS) throw new RangeError('The sheet is too large.');
  }
}
