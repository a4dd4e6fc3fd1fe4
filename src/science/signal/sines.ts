// Measuring and removing a sine wave in the time domain, where a record's ends do not ring.
import { innerProducts, subtractFit } from './projections';

/** Cosine and sine, then each times every Legendre polynomial across the record, up to `order`. */
function sineBasis(radPerSample: number, length: number, order: number): Float64Array[] {
  const basis = Array.from({ length: 2 * (order + 1) }, () => new Float64Array(length));
  const half = (length - 1) / 2;
  for (let at = 0; at < length; at++) {
    basis[0]![at] = Math.cos(radPerSample * (at - half));
    basis[1]![at] = Math.sin(radPerSample * (at - half));
  }
  for (let place = 2; place < basis.length; place++) {
    const degree = place >> 1;
    const [wave, last, earlier] = [basis[place]!, basis[place - 2]!, basis[place - 4] ?? basis[0]!];
    for (let at = 0; at < length; at++)
      wave[at] = ((2 * degree - 1) * (at / half - 1) * last[at]! - (degree - 1) * earlier[at]!) / degree;
  }
  return basis;
}

/** Removes from each row a sine whose amplitude and phase change as polynomials of that order. */
export function subtractSine(rows: readonly Float32Array[], radPerSample: number, order: number): void {
  const { length } = rows[0]!;
  // A sine that does not fit the record evenly has a mean, which is fitted with it.
  subtractFit(rows, [...sineBasis(radPerSample, length, order), new Float64Array(length).fill(1)]);
}

/** Gauss-Newton: a wrong frequency shows as a phase that drifts through the record. */
export function fitFrequency(rows: readonly Float32Array[], startRadPerSample: number): number {
  const length = rows[0]!.length;
  // The variance of time, over the half length by which the ramps are scaled.
  const lever = (length + 1) / 6;
  let radPerSample = startRadPerSample;
  for (let iteration = 0; iteration < 3; iteration++) {
    let [drift, power] = [0, 0];
    for (const products of innerProducts(rows, sineBasis(radPerSample, length, 1))) {
      const [cos, sin, cosRamp, sinRamp] = products as [number, number, number, number];
      drift += sin * cosRamp - cos * sinRamp;
      power += cos * cos + sin * sin;
    }
    const mostRad = Math.PI / length;
    radPerSample += Math.min(Math.max(drift / (power * lever) || 0, -mostRad), mostRad);
  }
  return radPerSample;
}

/** One frequency as each row holds it: a row is near re cos(ωt) − im sin(ωt), with t from its middle. */
export interface Tone {
  readonly radPerSample: number;
  readonly phasors: readonly (readonly [re: number, im: number])[];
}

/** Rows that are null hold none of it. */
export function toneIn(rows: readonly (Float32Array | null)[], radPerSample: number): Tone {
  const silence = new Float32Array(rows.find(Boolean)!.length);
  const products = innerProducts(
    rows.map((row) => row ?? silence),
    sineBasis(radPerSample, silence.length, 0),
  );
  return { radPerSample, phasors: products.map(([cos, sin]) => [cos!, -sin!]) };
}

/** For each row's cosine and then its sine, what each quarter of the record adds to the amplitude. */
export function amplitudesByQuarter(rows: readonly Float32Array[], radPerSample: number): number[][] {
  const { length } = rows[0]!;
  const waves = sineBasis(radPerSample, length, 0);
  const startOf = (quarter: number) => Math.round((quarter * length) / 4);
  const pieces = waves.flatMap((wave) =>
    [0, 1, 2, 3].map((quarter) =>
      wave
        .slice()
        .fill(0, 0, startOf(quarter))
        .fill(0, startOf(quarter + 1)),
    ),
  );
  return innerProducts(rows, pieces).flatMap((parts) => [parts.slice(0, 4), parts.slice(4)]);
}
