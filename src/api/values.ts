import { z } from 'zod';
import { type Access, inputPath, outputPath } from './paths';

/** How a kind of option value is checked, and how it is typed on the command line and in a form. */
export interface ValueType<T> {
  readonly schema: z.ZodType<T, T>;
  readonly control: 'number' | 'switch' | 'choice' | 'text' | 'input-path' | 'output-path';
  /** Stands for the value in help, as in `--phi-range A:B`. */
  readonly placeholder: string;
  readonly choices?: readonly string[];
  /** Reads what was typed. The schema judges the result. */
  read(text: string): unknown;
  write(value: T): string;
  /** Combines the values of a flag that is given twice. Without it the later one counts. */
  join?(earlier: T, later: T): T;
}

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  /** An exclusive lower bound. */
  readonly above?: number;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a plain decimal number: `Number` alone takes "" and "0x10". */
export function readNumber(text: string): number {
  return DECIMAL.test(text.trim()) ? Number(text) : NaN;
}

function bounded({ min, max, above }: Bounds, expected = 'must be a number'): z.ZodNumber {
  let schema = z.number(expected);
  if (min !== undefined) schema = schema.min(min, `must be at least ${min}`);
  if (above !== undefined) schema = schema.gt(above, `must be above ${above}`);
  if (max !== undefined) schema = schema.max(max, `must be at most ${max}`);
  return schema;
}

function number(bounds: Bounds = {}): ValueType<number> {
  return { schema: bounded(bounds), control: 'number', placeholder: 'X', read: readNumber, write: String };
}

function integer(bounds: Bounds = {}): ValueType<number> {
  return { ...number(), schema: bounded(bounds).int('must be a whole number'), placeholder: 'N' };
}

function boolean(): ValueType<boolean> {
  const read = (text: string) => text === 'true';
  return { schema: z.boolean(), control: 'switch', placeholder: '', read, write: String };
}

/** One of some words, typed in any letter case. */
function choice<const Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  return {
    schema: z.literal(choices, `must be one of ${choices.join(', ')}`),
    control: 'choice',
    placeholder: choices.join('|'),
    choices,
    read: (text) => choices.find((word) => word.toLowerCase() === text.trim().toLowerCase()) ?? text,
    write: String,
  };
}

function text(placeholder = 'TEXT'): ValueType<string> {
  const schema = z.string().min(1, 'must not be empty');
  return { schema, control: 'text', placeholder, read: (typed) => typed.trim(), write: String };
}

function path(access: Access, placeholder = 'PATH'): ValueType<string> {
  const [schema, control] =
    access === 'read' ? [inputPath, 'input-path' as const] : [outputPath, 'output-path' as const];
  return { schema, control, placeholder, read: String, write: String };
}

/** Comma-separated items. */
function list<T>(item: ValueType<T>): ValueType<T[]> {
  return {
    schema: z.array(item.schema),
    control: 'text',
    placeholder: `${item.placeholder},...`,
    choices: item.choices,
    read: (typed) => typed.split(',').map((part) => item.read(part)),
    write: (items) => items.map((value) => item.write(value)).join(','),
    join: (earlier, later) => [...earlier, ...later],
  };
}

/** A fixed number of named numbers, such as `X,Y,Z` or `A:B`; the placeholder gives the separator. */
function numbers<const Parts extends readonly Bounds[]>(
  placeholder: string,
  parts: Parts,
): ValueType<{ readonly [Index in keyof Parts]: number }> {
  type Numbers = { readonly [Index in keyof Parts]: number };
  const separator = placeholder.includes(':') ? ':' : ',';
  const expected = `must be written as ${placeholder}`;
  const items = parts.map((bounds) => bounded(bounds, expected)) as [z.ZodNumber];
  return {
    schema: z.tuple(items, expected) as unknown as z.ZodType<Numbers, Numbers>,
    control: 'text',
    placeholder,
    read: (typed) => typed.split(separator).map(readNumber),
    write: (values) => values.join(separator),
  };
}

/** `A:B` with A not above B; both ends are included. */
function range(bounds: Bounds = {}, placeholder = 'A:B'): ValueType<readonly [number, number]> {
  const pair = numbers(placeholder, [bounds, bounds]);
  return { ...pair, schema: pair.schema.refine(([a, b]) => a <= b, 'must run from low to high') };
}

export const value = { number, integer, boolean, choice, text, path, list, numbers, range };
