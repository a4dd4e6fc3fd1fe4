import { UNCOMPUTED } from '../numerals';
import { Grid, type Tally } from './grid';
import { attribute, type Element, elements, textOf } from './xml';

const countOf = (element: Element, what: string) =>
  Math.max(1, Number(attribute(element, `table:number-${what}`)) || 1);

function valueOf(cell: Element): string {
  const value =
    attribute(cell, 'office:value') ??
    attribute(cell, 'office:date-value') ??
    textOf(cell.inner.split('</office:annotation>').at(-1)!, 'text:p', ' ');
  const isUncomputed = attribute(cell, 'table:formula') && !attribute(cell, 'office:value-type') && !value;
  return isUncomputed ? UNCOMPUTED : value;
}

/** A run of equal cells is stored once, with its length. */
function filledCells({ inner }: Element): { column: number; columns: number; rows: number; text: string }[] {
  let next = 0;
  return Array.from(elements(inner, 'table:table-cell|table:covered-table-cell'), (cell) => {
    const [column, columns] = [next, countOf(cell, 'columns-repeated')];
    next += columns;
    return { column, columns, rows: countOf(cell, 'rows-spanned'), text: valueOf(cell) };
  }).filter(({ text }) => text);
}

function gridOf(table: Element, tally: Tally): Grid {
  const grid = new Grid(tally, attribute(table, 'table:name') ?? '');
  const merges: Parameters<Grid['mergeDown']>[] = [];
  let next = 0;
  for (const line of elements(table.inner, 'table:table-row')) {
    const first = next;
    next += countOf(line, 'rows-repeated');
    for (const { column, columns, rows, text } of filledCells(line)) {
      for (let row = first; row < next; row++)
        for (let at = column; at < column + columns; at++) grid.set(row, at, text);
      if (rows > 1) merges.push([first, column, first + rows - 1]);
    }
  }
  for (const merge of merges) grid.mergeDown(...merge);
  return grid;
}

/** The sheets that are shown. One is hidden by its style. */
export function openDocumentGrids(content: string, tally: Tally): Grid[] {
  const hiding = [...elements(content, 'style:style')]
    .filter(({ inner }) => /\stable:display=["']false/.test(inner))
    .map((style) => attribute(style, 'style:name'));
  return [...elements(content, 'table:table')]
    .filter((table) => !hiding.includes(attribute(table, 'table:style-name')))
    .map((table) => gridOf(table, tally));
}
