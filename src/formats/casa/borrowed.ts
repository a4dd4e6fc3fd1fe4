// Columns whose rows are those of other tables: selections (RefTable) and concatenations (multi-MS).
import { Column } from './column';
import { damaged } from './problems';
import { inPieces, lastAtOrBelow, type Storage } from './storage';

/** The rows from one up to `end` are consecutive rows of `column`, from `row`. */
type Locate = (row: number) => { readonly column: Column; readonly row: number; readonly end: number };

function borrow(locate: Locate): Storage {
  return {
    stretchAt(row, limit) {
      const lent = locate(row);
      const stretch = lent.column.source
        .storage()
        .stretchAt(lent.row, lent.row + Math.min(limit, lent.end) - row);
      return { ...stretch, end: Math.min(lent.end, row + stretch.end - lent.row) };
    },
    fill: inPieces((row, most, size, target) => {
      const lent = locate(row);
      const count = Math.min(most, lent.end - row);
      lent.column.source.storage().fill(lent.row, count, size, target);
      return count;
    }),
  };
}

/** Gives a function that selects these rows of a parent's column, under a name of its own. */
export function selection(tablePath: string, parentRows: readonly number[]) {
  const rows = parentRows.length;
  const starts = [...parentRows.keys()].filter(
    (row) => row === 0 || parentRows[row] !== parentRows[row - 1]! + 1,
  );
  return (column: Column, name: string) => {
    const locate: Locate = (row) => ({
      column,
      row: parentRows[row]!,
      end: starts[lastAtOrBelow(starts, row) + 1] ?? rows,
    });
    const description = { ...column.source.description, name };
    return new Column({
      tablePath,
      rows,
      description,
      manager: column.manager,
      storage: () => borrow(locate),
    });
  };
}

export function concatenation(
  tablePath: string,
  first: Column,
  members: () => readonly Column[],
  rows: number,
) {
  function storage(): Storage {
    const columns = members();
    if (columns.some(({ type, kind }) => type !== first.type || kind !== first.kind)) {
      throw damaged(tablePath, `its members disagree on the type of column ${first.name}`);
    }
    const starts = [0];
    for (const { source } of columns) starts.push(starts.at(-1)! + source.rows);
    return borrow((row) => {
      const member = lastAtOrBelow(starts, row);
      return { column: columns[member]!, row: row - starts[member]!, end: starts[member + 1]! };
    });
  }
  return new Column({ ...first.source, tablePath, rows, storage });
}
