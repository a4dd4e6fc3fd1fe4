import type { JsonObject } from '../../zarr';
import type { Calendar } from '../calendar';
import { shortFloat32 } from '../labels';
import { formatTimestamp } from '../timestamps';

interface Described {
  readonly name: string;
  readonly attributes: JsonObject;
}

export type Bounds<T> = readonly (readonly [T, T])[];

export interface NumericCoordinates extends Described {
  readonly kind: 'numeric';
  readonly values: readonly number[];
  readonly bounds?: Bounds<number> | undefined;
  /** How they are stored, where that limits them: a float32 cannot hold 0.1. */
  readonly precision?: 'float32' | 'integer' | undefined;
}

export interface TimeCoordinates extends Described {
  readonly kind: 'time';
  /** Nanoseconds from 1970 in the calendar; null where missing. */
  readonly values: readonly (bigint | null)[];
  readonly bounds?: Bounds<bigint | null> | undefined;
  readonly calendar: Calendar;
}

export interface CharacterCoordinates extends Described {
  readonly kind: 'character';
  readonly values: readonly string[];
}

/** A dimension without a coordinate array: it is numbered from `first`. */
export interface DiscreteCoordinates extends Described {
  readonly kind: 'discrete';
  readonly first: number;
  readonly length: number;
}

/** One set of coordinates along an axis. */
export type Coordinates = NumericCoordinates | TimeCoordinates | CharacterCoordinates | DiscreteCoordinates;

export function lengthOf(set: Coordinates): number {
  return set.kind === 'discrete' ? set.length : set.values.length;
}

export function valuesOf(set: Coordinates): readonly (number | bigint | string | null)[] {
  return set.kind === 'discrete' ? Array.from({ length: set.length }, (_, at) => set.first + at) : set.values;
}

export function boundsOf(set: Coordinates): Bounds<number | bigint | null> | undefined {
  return 'bounds' in set ? set.bounds : undefined;
}

export function labelAt(set: Coordinates, index: number): string {
  if (set.kind === 'discrete') return String(set.first + index);
  if (set.kind === 'character') return set.values[index]!;
  if (set.kind === 'numeric')
    return String(set.precision === 'float32' ? shortFloat32(set.values[index]!) : set.values[index]);
  const time = set.values[index] ?? null;
  return time === null ? 'NaT' : formatTimestamp(time, set.calendar);
}

/** An independent copy of the indices from `start` up to but not `stop`. */
export function cut(set: Coordinates, start: number, stop: number): Coordinates {
  const attributes = structuredClone(set.attributes);
  if (set.kind === 'discrete') return { ...set, attributes, first: set.first + start, length: stop - start };
  const bounds = boundsOf(set)
    ?.slice(start, stop)
    .map((pair) => [...pair]);
  return {
    ...set,
    attributes,
    values: set.values.slice(start, stop),
    ...(bounds && { bounds }),
  } as Coordinates;
}

/** Undefined unless both are of one kind and unit, and in calendars whose days are the same. */
export function joined(a: Coordinates, b: Coordinates): Coordinates | undefined {
  if (a.kind !== b.kind || (a.kind === 'numeric' && a.attributes.units !== b.attributes.units))
    return undefined;
  if (
    a.kind === 'time' &&
    b.kind === 'time' &&
    a.calendar !== b.calendar &&
    !(a.calendar.isReal && b.calendar.isReal)
  )
    return undefined;
  if (a.kind === 'discrete') return { ...a, length: a.length + lengthOf(b) };
  const [first, second] = [boundsOf(a), boundsOf(b)];
  return {
    ...a,
    values: [...a.values, ...valuesOf(b)],
    ...(first && { bounds: second && [...first, ...second] }),
    ...(a.kind === 'numeric' &&
      b.kind === 'numeric' &&
      a.precision !== b.precision && { precision: undefined }),
  } as Coordinates;
}

/** Labels that do not repeat; numbers and times that only rise or only fall. */
export function isOrderly(set: Coordinates): boolean {
  if (set.kind === 'discrete') return true;
  if (set.kind === 'character') return new Set(set.values).size === set.values.length;
  const values = set.values.map((value) => value ?? NaN);
  const later = values.slice(1);
  return later.every((value, at) => value > values[at]!) || later.every((value, at) => value < values[at]!);
}
