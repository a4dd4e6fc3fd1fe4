// Many rows against a few vectors of their length, on the kernels.
import { floatsAt, kernels, reserve, reserveZeros, withScratch } from './kernels';

/** The kernels take this many samples in a step. */
const STEP = 16;

/** Zeros for one row, followed by the vectors. */
function placed(vectors: readonly Float64Array[]) {
  const { length } = vectors[0]!;
  const bytes = 4 * STEP * Math.ceil(length / STEP);
  const row = reserveZeros((1 + vectors.length) * bytes);
  const first = row + bytes;
  vectors.forEach((vector, at) => floatsAt(first + at * bytes, length).set(vector));
  return { row, first, bytes, length };
}

/** For each row, its inner product with each vector. */
export function innerProducts(rows: readonly Float32Array[], vectors: readonly Float64Array[]): number[][] {
  return withScratch(() => {
    const out = reserve(4 * vectors.length);
    const { row, first, bytes, length } = placed(vectors);
    const [samples, products] = [floatsAt(row, length), floatsAt(out, vectors.length)];
    return rows.map((each) => {
      samples.set(each);
      kernels.innerProducts(row, first, vectors.length, bytes, out);
      return vectors.map((_, at) => products[at]!);
    });
  });
}

/** A vector with less than this length outside the span of those before it adds nothing. */
const VANISHING = 1e-2;

/** Gram-Schmidt, in place. Gives how many unit vectors there are. */
function makeOrthonormal({ row, first, bytes, length }: ReturnType<typeof placed>, count: number): number {
  let units = 0;
  for (let vector = first; vector < first + count * bytes; vector += bytes) {
    kernels.subtractProjections(vector, first, units, bytes);
    kernels.innerProducts(vector, vector, 1, bytes, row);
    const norm = Math.sqrt(floatsAt(row, 1)[0]!);
    if (norm <= VANISHING) continue;
    const [rest, unit] = [floatsAt(vector, length), floatsAt(first + units++ * bytes, length)];
    for (let at = 0; at < length; at++) unit[at] = rest[at]! / norm;
  }
  return units;
}

/** Takes from each row, in place, its least-squares fit by the vectors. They need not be independent. */
export function subtractFit(rows: readonly Float32Array[], vectors: readonly Float64Array[]): void {
  withScratch(() => {
    const layout = placed(vectors);
    const units = makeOrthonormal(layout, vectors.length);
    const samples = floatsAt(layout.row, layout.length);
    for (const row of rows) {
      samples.set(row);
      kernels.subtractProjections(layout.row, layout.first, units, layout.bytes);
      row.set(samples);
    }
  });
}
