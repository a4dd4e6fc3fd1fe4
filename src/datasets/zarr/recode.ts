// Runs that are joined may store one quantity differently: other scales, masks, time units or string widths.
import { ProblemError } from '@/api/problem';
import { cfPacking, decodeNumbers, holdsTimes } from '@/formats/cf';
import { PROLEPTIC } from '@/formats/cf/calendar';
import { inheritedAttributes } from '@/formats/cf/axes/read';
import { isRealValued, missingValues, WITHOUT_PACKING } from '@/formats/cf/packing';
import { decodeTimes, hasTimeUnits, parseTimeUnits, timeUnitsText } from '@/formats/cf/time';
import { type ArrayOptions, type Data, stringifyJson, type ZarrArray } from '@/formats/zarr';
import { patchObject } from '@/formats/zarr/json';
import { NOT_A_TIME } from '@/formats/zarr/values/data-type';

/** Equal for two arrays whose stored values mean the same. */
async function meaningOf(array: ZarrArray): Promise<string> {
  if (!isRealValued(array)) return stringifyJson(array.dtype === 'struct' ? array.type : array.dtype);
  const attributes = await inheritedAttributes(array);
  return stringifyJson([
    array.dtype,
    cfPacking(array),
    hasTimeUnits(attributes) && [attributes.units, attributes.calendar],
  ]);
}

function doesNotFit(from: ZarrArray, to: ZarrArray): ProblemError {
  return new ProblemError(
    'invalid',
    `${from.label} has values that ${to.label} cannot hold exactly, in its type, scale or time unit. Join them into a new store with --out.`,
  );
}

async function recodeTimes(from: ZarrArray, to: ZarrArray, data: Data, missing: unknown): Promise<unknown[]> {
  const { ns } = decodeTimes(from, data, await inheritedAttributes(from));
  const attributes = await inheritedAttributes(to);
  const { scale, offset } = cfPacking(to);
  if (!hasTimeUnits(attributes) || scale !== 1 || offset !== 0) throw doesNotFit(from, to);
  const { originNs, unitNs } = parseTimeUnits(attributes, to.label);
  return ns.map((time) => {
    if (time === null) return missing ?? NOT_A_TIME;
    const [whole, rest] = [(time - originNs) / unitNs, (time - originNs) % unitNs];
    const count = Number(whole) + Number(rest) / Number(unitNs);
    if (to.dtype === 'float64' || (to.dtype === 'float32' && Math.fround(count) === count)) return count;
    if (rest !== 0n || to.dtype.startsWith('float')) throw doesNotFit(from, to);
    return whole;
  });
}

/** The source's values as the target stores them. Throws rather than round. */
export async function recode(from: ZarrArray, to: ZarrArray, data: Data): Promise<ArrayLike<unknown>> {
  if (!isRealValued(from) || (await meaningOf(from)) === (await meaningOf(to))) return data;
  const isFloat = to.dtype.startsWith('float');
  const missing = missingValues(to)[0] ?? (isFloat ? NaN : undefined);
  if (holdsTimes(from, await inheritedAttributes(from))) return recodeTimes(from, to, data, missing);
  const { scale, offset, missing: masks } = cfPacking(to);
  if (/^timedelta/.test(from.dtype) || /^timedelta/.test(to.dtype)) throw doesNotFit(from, to);
  return Array.from(decodeNumbers(from, data), (value) => {
    if (Number.isNaN(value) && missing !== undefined) return missing;
    const exact = (value - offset) / scale;
    const stored = to.dtype === 'float32' ? Math.fround(exact) : isFloat ? exact : Math.round(exact);
    const fits = isFloat ? stored === exact && to.dtype !== 'float16' : Math.abs(stored - exact) < 1e-6;
    const isRounded = from.dtype.endsWith('int64') && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    if (!fits || isRounded || masks.includes(stored)) throw doesNotFit(from, to);
    return stored;
  });
}

async function commonTime(arrays: readonly ZarrArray[], options: ArrayOptions): Promise<ArrayOptions> {
  const all = await Promise.all(arrays.map(inheritedAttributes));
  const units = all.map((attributes, at) =>
    hasTimeUnits(attributes) ? parseTimeUnits(attributes, arrays[at]!.label) : undefined,
  );
  const { originNs = 0n, calendar = PROLEPTIC } = units[0] ?? {};
  if (arrays[0]!.dtype === 'float64' && units[0]) return options;
  const areWhole = arrays.every(
    ({ dtype, attributes }) => /^u?int/.test(dtype) && !('scale_factor' in attributes),
  );
  const divides = (unitNs: bigint) =>
    units.every((own) => own && own.unitNs % unitNs === 0n && (own.originNs - originNs) % unitNs === 0n);
  const unitNs = [units[0]?.unitNs ?? 1n, 10n ** 9n, 1000n].find((unit) => areWhole && divides(unit)) ?? 1n;
  const text = unitNs === units[0]?.unitNs ? all[0]!.units : timeUnitsText({ unitNs, originNs, calendar });
  const attributes = patchObject(options.attributes ?? {}, {
    ...WITHOUT_PACKING,
    units: text,
    calendar: calendar.name,
  });
  return { ...options, dtype: 'int64', fillValue: undefined, attributes };
}

/** The first array's options, widened where need be so that the values of all the arrays fit. */
export async function widened(arrays: readonly ZarrArray[], options: ArrayOptions): Promise<ArrayOptions> {
  const first = arrays[0]!;
  if (first.dtype.endsWith('string')) {
    const widths = arrays.map(({ type }) => type.itemBytes ?? Infinity);
    return {
      ...options,
      dtype: widths.includes(Infinity) ? 'string' : { name: first.dtype, itemBytes: Math.max(...widths) },
    };
  }
  if (!isRealValued(first) || new Set(await Promise.all(arrays.map(meaningOf))).size === 1) return options;
  if (holdsTimes(first, await inheritedAttributes(first))) return commonTime(arrays, options);
  const arePlainIntegers = arrays.every(
    (array) =>
      /^u?int/.test(array.dtype) &&
      Object.keys(WITHOUT_PACKING).every((name) => !(name in array.attributes)) &&
      missingValues(array).length === 0,
  );
  if (arePlainIntegers) return { ...options, dtype: 'int64' };
  return {
    ...options,
    dtype: 'float64',
    fillValue: NaN,
    attributes: patchObject(options.attributes ?? {}, WITHOUT_PACKING),
  };
}
