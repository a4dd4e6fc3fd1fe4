import { ProblemError } from '@/api/problem';
import type { JsonObject, ZarrGroup } from '../../zarr';
import { patchObject, quote } from '../../zarr/json';
import {
  type Bounds,
  boundsOf,
  type Coordinates,
  cut,
  isOrderly,
  joined,
  labelAt,
  lengthOf,
  valuesOf,
} from './coordinates';
import { type Coordinate, indexIn, type IndexOptions, indicesWithin, isClose } from './lookup';
import { writeAxis } from './write';

export type Orientation = 'X' | 'Y' | 'Z' | 'T';

function orientationOf({ kind, attributes }: Coordinates): Orientation | null {
  const [axis, units, name] = [attributes.axis, attributes.units, attributes.standard_name].map((text) =>
    typeof text === 'string' ? text : '',
  );
  if (/^[XYZT]$/i.test(axis!)) return axis!.toUpperCase() as Orientation;
  if (kind === 'time' || name === 'time') return 'T';
  if (/^degrees?_?(east|E)$/.test(units!) || /longitude$|_x_coordinate$/.test(name!)) return 'X';
  if (/^degrees?_?(north|N)$/.test(units!) || /latitude$|_y_coordinate$/.test(name!)) return 'Y';
  return 'positive' in attributes || /^(altitude|height|depth|air_pressure)$/.test(name!) ? 'Z' : null;
}

/** A dimension with its coordinates. It never changes: each method that would change it gives a new axis. */
export class Axis {
  /** Its own coordinates, then the auxiliary ones. */
  readonly sets: readonly [Coordinates, ...Coordinates[]];
  /** The set that `label` and `slice` use. */
  readonly active: Coordinates;

  constructor(own: Coordinates, auxiliary: readonly Coordinates[] = [], activeName = own.name) {
    this.sets = [own, ...auxiliary];
    const names = this.sets.map(({ name }) => name);
    const fits = (set: Coordinates) =>
      lengthOf(set) === lengthOf(own) && (boundsOf(set)?.length ?? lengthOf(own)) === lengthOf(own);
    if (new Set(names).size < names.length || !this.sets.every(fits)) {
      throw new ProblemError(
        'usage',
        `The coordinates and bounds of the axis "${own.name}" need distinct names and one length.`,
      );
    }
    const active = this.sets[names.indexOf(activeName)];
    if (!active)
      throw new ProblemError(
        'usage',
        `The axis "${own.name}" has no coordinates "${activeName}". It has ${quote(names)}.`,
      );
    this.active = active;
  }

  get name(): string {
    return this.sets[0].name;
  }

  get kind(): Coordinates['kind'] {
    return this.sets[0].kind;
  }

  get length(): number {
    return lengthOf(this.sets[0]);
  }

  get attributes(): JsonObject {
    return this.sets[0].attributes;
  }

  get orientation(): Orientation | null {
    return orientationOf(this.sets[0]);
  }

  /** Zarr has no such flag, so it is the attribute `_Unlimited`. */
  get unlimited(): boolean {
    return this.attributes._Unlimited === true;
  }

  /** Its own values, whichever set is active. Times are nanoseconds from 1970. */
  get values(): ReturnType<typeof valuesOf> {
    return valuesOf(this.sets[0]);
  }

  get bounds(): Bounds<number | bigint | null> | null {
    return boundsOf(this.sets[0]) ?? null;
  }

  label(index: number): string {
    return labelAt(this.active, index);
  }

  withActive(name: string): Axis {
    return new Axis(this.sets[0], this.sets.slice(1), name);
  }

  withAuxiliary(set: Coordinates): Axis {
    return new Axis(this.sets[0], [...this.sets.slice(1), set], this.active.name);
  }

  /** Looks in the axis's own coordinates. Null if the value lies outside them. */
  indexOf(value: Coordinate, options: IndexOptions = {}): number | null {
    return indexIn(this.sets[0], value, options);
  }

  /** The first and last index between two active coordinates. Times leave out the later end unless `closed`. */
  slice(a: Coordinate, b: Coordinate, { closed = false } = {}): [first: number, last: number] | null {
    const indices = indicesWithin(this.active, a, b, closed);
    return indices.length === 0 ? null : [indices[0]!, indices.at(-1)!];
  }

  /** Both indices are included. Bounds and auxiliary sets are cut alike. */
  subset(first = 0, last = this.length - 1): Axis {
    if (![first, last].every(Number.isInteger) || first < 0 || last < first - 1 || last >= this.length) {
      throw new ProblemError(
        'usage',
        `The axis "${this.name}" has ${this.length} indices, which do not span ${first} to ${last}.`,
      );
    }
    const [own, ...auxiliary] = this.sets.map((set) => cut(set, first, last + 1));
    return new Axis(own!, auxiliary, this.active.name);
  }

  /** With new values it keeps the attributes, and drops the bounds and auxiliary sets. */
  copy({ name = this.name, values }: { name?: string; values?: ReturnType<typeof valuesOf> } = {}): Axis {
    const [own, ...auxiliary] = this.subset().sets;
    if (!values)
      return new Axis({ ...own, name }, auxiliary, this.active === this.sets[0] ? name : this.active.name);
    const kind = own.kind === 'discrete' ? 'numeric' : own.kind;
    const type = { numeric: 'number', time: 'bigint', character: 'string' }[kind];
    if (!values.every((value) => typeof value === type || (kind === 'time' && value === null))) {
      throw new ProblemError(
        'usage',
        `The axis "${this.name}" is ${own.kind}, so each new value must be a ${type}.`,
      );
    }
    const attributes = patchObject(own.attributes, { bounds: undefined, actual_range: undefined });
    return new Axis({
      kind,
      name,
      attributes,
      values: [...values],
      ...(own.kind === 'time' && { calendar: own.calendar }),
    } as Coordinates);
  }

  /** Keeps the bounds and auxiliary sets that both have. */
  append(other: Axis): Axis {
    const own = this.name === other.name ? joined(this.sets[0], other.sets[0]) : undefined;
    if (!own)
      throw new ProblemError(
        'invalid',
        `The axes "${this.name}" and "${other.name}" differ in name, kind, unit or calendar, so they cannot be joined.`,
      );
    if (!isOrderly(own))
      throw new ProblemError(
        'invalid',
        `Joined, the values of the axis "${this.name}" would repeat or turn back.`,
      );
    const auxiliary = this.sets.slice(1).flatMap((set) => {
      const match = other.sets.find(({ name }) => name === set.name);
      return (match && joined(set, match)) ?? [];
    });
    return new Axis(own, auxiliary, auxiliary.find(({ name }) => name === this.active.name)?.name);
  }

  /** The same kind, name, length and values. */
  identical(other: Axis): boolean {
    if (this.kind !== other.kind || this.name !== other.name || this.length !== other.length) return false;
    const theirs = other.values;
    return this.values.every((value, at) =>
      typeof value === 'number' ? isClose(value, theirs[at] as number) : value === theirs[at],
    );
  }

  /** Writes its coordinates, bounds and auxiliary sets as arrays that xarray reads. */
  writeTo(group: ZarrGroup): Promise<void> {
    return writeAxis(group, this.sets);
  }

  /** One line, such as `frequency (X): numeric [5], 50 to 54 MHz, with bounds`. */
  toString(): string {
    const { units } = this.active.attributes;
    const unit = this.active.kind === 'numeric' && typeof units === 'string' ? ` ${units}` : '';
    const range = [...new Set([0, this.length - 1])]
      .map((at) => this.length > 0 && this.label(at))
      .join(' to ');
    const parts = [
      `${this.kind} [${this.length}]`,
      this.length > 0 && `${this.active === this.sets[0] ? '' : `${this.active.name} `}${range}${unit}`,
      this.bounds && 'with bounds',
      this.unlimited && 'unlimited',
    ];
    return `${this.name}${this.orientation ? ` (${this.orientation})` : ''}: ${parts.filter(Boolean).join(', ')}`;
  }
}
