// C(k) = sum over i of a[i + k] b[i], for the few lags that a baseline allows. The record is cut into
// blocks; each block of b, padded with zeros, meets the same block of a extended by the reach on both
// sides; and the blocks' cross-spectra are summed before one short inverse transform.
import { binAt, COMPLEX, fft, imagAt, put, putTwiddled, realAt } from '../fft';

const VECTOR: usize = 16;

/**
 * One channel's spectra, as (bin, block), for bins 0 to size / 2: first the extended blocks, then the
 * padded ones. `samples` has `reach` zeros on either side.
 */
export function blockSpectra(
  samples: usize,
  blocks: usize,
  reach: usize,

  spectra: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  const length = size - 2 * reach;
  const binStep = blocks * COMPLEX;
  const padded = spectra + (size / 2 + 1) * binStep;
  for (let block: usize = 0; block < blocks; block++) {
    packBlock(samples + block * length * VECTOR, length, reach, work);
    fft(work, size, twiddles);
    // The two real signals part by symmetry. Each comes out doubled.
    for (let k: usize = 0, at = block * COMPLEX; k <= size / 2; k++, at += binStep) {
      const up = binAt(work, order, k);
      const down = binAt(work, order, (size - k) & (size - 1));
      put(padded + at, f32x4.add(realAt(up), realAt(down)), f32x4.sub(imagAt(up), imagAt(down)));
      put(spectra + at, f32x4.add(imagAt(up), imagAt(down)), f32x4.sub(realAt(down), realAt(up)));
    }
  }
}

/** The padded block as the real part, and the extended one, wrapped round, as the imaginary part. */
function packBlock(block: usize, length: usize, reach: usize, work: usize): void {
  const zero = f32x4.splat(0);
  let to = work;
  let from = block;
  for (; from < block + length * VECTOR; from += VECTOR, to += COMPLEX)
    put(to, v128.load(from), v128.load(from));
  for (; from < block + (length + reach) * VECTOR; from += VECTOR, to += COMPLEX)
    put(to, zero, v128.load(from));
  for (from = block - reach * VECTOR; from < block; from += VECTOR, to += COMPLEX)
    put(to, zero, v128.load(from));
}

/** The sum over blocks of a times the conjugate of b, for each bin. */
function crossSpectrum(a: usize, b: usize, blocks: usize, bins: usize, to: usize): void {
  for (const end = to + bins * COMPLEX; to < end; to += COMPLEX) {
    let re = f32x4.splat(0);
    let im = f32x4.splat(0);
    for (const last = a + blocks * COMPLEX; a < last; a += COMPLEX, b += COMPLEX) {
      re = f32x4.add(re, f32x4.add(f32x4.mul(realAt(a), realAt(b)), f32x4.mul(imagAt(a), imagAt(b))));
      im = f32x4.add(im, f32x4.sub(f32x4.mul(imagAt(a), realAt(b)), f32x4.mul(realAt(a), imagAt(b))));
    }
    put(to, re, im);
  }
}

/**
 * Two pairs' correlations at lags -reach to reach in steps of 1 / upsample, one after the other at
 * `out`. `pairs` holds the addresses of four channels' spectra. `phases` holds, for each sub-sample
 * step and each bin, the factor that shifts by that step, with the normalisation. `work` has room for
 * 3 size elements.
 */
export function correlateTwoPairs(
  pairs: usize,
  blocks: usize,
  reach: i32,
  upsample: usize,
  phases: usize,
  out: usize,
  size: usize,
  work: usize,
  twiddles: usize,
  order: usize,
): void {
  const bins = size / 2 + 1;
  const padded = bins * blocks * COMPLEX;
  const joined = work + size * COMPLEX;
  const second = joined + size * COMPLEX;
  crossSpectrum(load<u32>(pairs), load<u32>(pairs, 4) + padded, blocks, bins, work);
  crossSpectrum(load<u32>(pairs, 8), load<u32>(pairs, 12) + padded, blocks, bins, second);
  joinSpectra(work, second, size, joined);

  const lagStep = upsample * VECTOR;
  const pairBytes = <usize>(2 * reach + 1) * lagStep;
  for (let step: usize = 0; step < upsample; step++) {
    for (let k: usize = 0; k < size; k++) {
      const bin = joined + k * COMPLEX;
      putTwiddled(work + k * COMPLEX, realAt(bin), imagAt(bin), phases + 8 * (step * size + k));
    }
    fft(work, size, twiddles);
    // A forward transform read backwards is the inverse.
    for (let lag = -reach, to = out + step * VECTOR; lag <= reach; lag++, to += lagStep) {
      const element = binAt(work, order, (<usize>-lag) & (size - 1));
      v128.store(to, realAt(element));
      v128.store(to + pairBytes, imagAt(element));
    }
  }
}

/** The whole spectrum of p + i q, from the half spectra of the real signals p and q. */
function joinSpectra(p: usize, q: usize, size: usize, to: usize): void {
  put(to, realAt(p), realAt(q));
  const half = (size / 2) * COMPLEX;
  put(to + half, realAt(p + half), realAt(q + half));
  for (let k = COMPLEX; k < half; k += COMPLEX) {
    put(to + k, f32x4.sub(realAt(p + k), imagAt(q + k)), f32x4.add(imagAt(p + k), realAt(q + k)));
    put(to + 2 * half - k, f32x4.add(realAt(p + k), imagAt(q + k)), f32x4.sub(realAt(q + k), imagAt(p + k)));
  }
}
