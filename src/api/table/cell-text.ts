import type { ColumnSummary, TableCell } from './methods';

function numberText(number: number, type: string): string {
  // Seven digits are all that a Float means; its double would print seventeen.
  return String(type === 'Float' || type === 'Complex' ? Number(number.toPrecision(7)) : number);
}

/** One element or keyword, in a line. */
export function valueText(value: unknown, type = ''): string {
  if (typeof value === 'number') return numberText(value, type);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const [re = NaN, im = NaN] = value as number[];
    return `${numberText(re, type)}${im < 0 ? '-' : '+'}${numberText(Math.abs(im), type)}i`;
  }
  if ('values' in value && Array.isArray(value.values))
    return `[${value.values.map((item) => valueText(item, type)).join(', ')}]`;
  return `{${Object.entries(value)
    .map(([name, item]) => `${name}: ${valueText(item)}`)
    .join(', ')}}`;
}

const shapeText = (shape: readonly number[]): string => shape.join(' × ');

export function columnShapeText({ kind, fixedShape }: ColumnSummary): string {
  if (fixedShape) return shapeText(fixedShape);
  return kind === 'array' ? 'any' : '';
}

/** `brief` rounds the doubles of an array as floats are, so that several fit in a column. */
export function cellText(cell: TableCell, type: string, brief = false): string {
  if (cell === null) return 'no value';
  if ('problem' in cell) return 'unreadable';
  if ('value' in cell) return valueText(cell.value, type);
  const { shape, values } = cell;
  const size = shape.length > 0 ? shape.reduce((all, length) => all * length) : 0;
  const items = [
    ...values.map((item) => valueText(item, brief && /^D(ouble|Complex)$/.test(type) ? 'Float' : type)),
    ...(size > values.length ? ['…'] : []),
  ];
  return `${size > values.length ? `(${shapeText(shape)}) ` : ''}[${items.join(', ')}]`;
}
