import fc from 'fast-check';
import { expect, it } from 'vitest';
import { innerProducts, subtractFit } from '@/science/signal/projections';
import { gaussians } from '../skymap/arrays';

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Rows of noise, and vectors, of a length that need not suit the kernels. */
function forAnyLength(check) {
  const property = fc.property(fc.integer({ min: 8, max: 300 }), fc.nat(1000), (length, seed) => {
    const next = gaussians(seed);
    const some = (Kind) => [0, 1, 2].map(() => new Kind(length).map(next));
    check(some(Float32Array), some(Float64Array));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
}

it('gives the inner products of plain sums', () => {
  forAnyLength((rows, vectors) => {
    const products = innerProducts(rows, vectors);
    rows.forEach((row, at) =>
      vectors.forEach((vector, place) => expect(products[at][place]).toBeCloseTo(dot(row, vector), 3)),
    );
  });
});

it('leaves of a row only what no vector explains, also when one repeats or vanishes', () => {
  forAnyLength(([noise], [a, b, c]) => {
    const vectors = [a, a.map((value) => -2 * value), b, b.map(() => 0), c];
    const rows = [noise.slice(), noise.map((sample, at) => sample + 30 * a[at] - 7 * c[at])];
    subtractFit(rows, vectors);
    for (const vector of vectors) expect(dot(rows[0], vector)).toBeCloseTo(0, 3);
    rows[1].forEach((sample, at) => expect(sample).toBeCloseTo(rows[0][at], 3));
    // What is left is the noise's own part outside the vectors, and no other.
    expect(dot(rows[0], noise)).toBeCloseTo(dot(rows[0], rows[0]), 3);
    expect(dot(rows[0], rows[0])).toBeGreaterThan(0);
  });
});
