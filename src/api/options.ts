import type { z } from 'zod';
import { value, type ValueType } from './values';

interface OptionText {
  /** One sentence, for `--help` and the form's hint. */
  readonly help: string;
  /** The form's label, when the option's name in words will not do. */
  readonly label?: string;
  readonly unit?: string;
  /** What happens without the option, when that is not a fixed value. */
  readonly otherwise?: string;
}

/** One declaration gives the flag, the form field, the request's schema and the provenance record. */
export interface Option<Schema extends z.ZodType = z.ZodType> extends OptionText {
  readonly type: ValueType<unknown>;
  readonly default?: unknown;
  readonly schema: Schema;
}

export type Options = Readonly<Record<string, Option>>;
export type OptionShape<Declared extends Options> = { [Name in keyof Declared]: Declared[Name]['schema'] };
/** Values with the defaults filled in. */
export type OptionValues<Declared extends Options> = z.output<z.ZodObject<OptionShape<Declared>>>;
/** Values as a caller may give them. */
export type OptionInputs<Declared extends Options> = z.input<z.ZodObject<OptionShape<Declared>>>;

export function option<T>(
  type: ValueType<T>,
  text: OptionText & { readonly default: NoInfer<T> },
): Option<z.ZodDefault<z.ZodType<T, T>>>;
export function option<T>(type: ValueType<T>, text: OptionText): Option<z.ZodOptional<z.ZodType<T, T>>>;
export function option(type: ValueType<unknown>, text: OptionText & { readonly default?: unknown }): Option {
  const schema = text.default === undefined ? type.schema.optional() : type.schema.default(text.default);
  return { ...text, type, schema };
}

/** The options' part of a request schema: `z.object({ path: inputPath, ...optionShape(options) })`. */
export function optionShape<Declared extends Options>(options: Declared): OptionShape<Declared> {
  const entries = Object.entries(options).map(([name, { schema }]) => [name, schema]);
  return Object.fromEntries(entries) as OptionShape<Declared>;
}

/** Just the declared options out of a larger request, without the unset ones: for provenance. */
export function pickOptions<Declared extends Options>(
  options: Declared,
  request: OptionValues<Declared>,
): OptionValues<Declared> {
  const entries = Object.entries(request).filter(([name, set]) => name in options && set !== undefined);
  return Object.fromEntries(entries) as OptionValues<Declared>;
}

/** `phiRange` gives `--phi-range`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export type Typed = { ok: true; value: unknown } | { ok: false; complaint: string };

/** Reads an option as it was typed. A complaint completes the sentence "It ...". */
export function readOption({ type }: Option, text: string): Typed {
  const parsed = type.schema.safeParse(type.read(text));
  if (parsed.success) return { ok: true, value: parsed.data };
  return { ok: false, complaint: parsed.error.issues[0]?.message ?? 'is not valid' };
}

export const outputOptions = {
  out: option(value.path('write'), { label: 'Output', help: 'Where to write the result.' }),
  overwrite: option(value.boolean(), {
    default: false,
    help: 'Replace an existing output of the same kind, once the new one is complete.',
  }),
};

export const workerOptions = {
  workers: option(value.integer({ min: 1, max: 256 }), {
    help: 'How many threads compute.',
    otherwise: 'one per core, up to 8',
  }),
};
