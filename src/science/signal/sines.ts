// Measuring and removing a sine wave in the time domain, where a record's ends do not ring.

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
  const basis = orthonormal([...sineBasis(radPerSample, length, order), new Float64Array(length).fill(1)]);
  for (const row of rows) for (const vector of basis) subtractProjection(row, vector);
}

/** Gauss-Newton: a wrong frequency shows as a phase that drifts through the record. */
export function fitFrequency(rows: readonly Float32Array[], startRadPerSample: number): number {
  const length = rows[0]!.length;
  // The variance of time, over the half length by which the ramps are scaled.
  const lever = (length + 1) / 6;
  let radPerSample = startRadPerSample;
  for (let iteration = 0; iteration < 3; iteration++) {
    const basis = sineBasis(radPerSample, length, 1);
    let [drift, power] = [0, 0];
    for (const row of rows) {
      const [cos, sin, cosRamp, sinRamp] = basis.map((vector) => innerProduct(row, vector)) as [
        number,
        number,
        number,
        number,
      ];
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
  const [cos, sin] = sineBasis(radPerSample, rows.find(Boolean)!.length, 0);
  return {
    radPerSample,
    phasors: rows.map((row) => (row ? [innerProduct(row, cos!), -innerProduct(row, sin!)] : [0, 0])),
  };
}

/** For each row's cosine and then its sine, what each quarter of the record adds to the amplitude. */
export function amplitudesByQuarter(rows: readonly Float32Array[], radPerSample: number): number[][] {
  const { length } = rows[0]!;
  const waves = sineBasis(radPerSample, length, 0);
  const quarters = [0, 1, 2, 3].map(
    (quarter) => [Math.round((quarter * length) / 4), Math.round(((quarter + 1) * length) / 4)] as const,
  );
  return rows.flatMap((row) =>
    waves.map((wave) => quarters.map((ends) => innerProduct(row.subarray(...ends), wave.subarray(...ends)))),
  );
}

function innerProduct(a: Float32Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
  return sum;
}

function subtractProjection(row: Float32Array, unit: Float64Array): void {
  const amount = innerProduct(row, unit);
  for (let at = 0; at < row.length; at++) row[at]! -= amount * unit[at]!;
}

/** Gram-Schmidt. Near 0 and the Nyquist frequency some vectors vanish, and are dropped. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const units: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = Float32Array.from(vector);
    for (const unit of units) subtractProjection(rest, unit);
    const unit = Float64Array.from(rest);
    const length = Math.sqrt(innerProduct(rest, unit));
    if (length > 1e-2) units.push(unit.map((value) => value / length));
  }
  return units;
}
