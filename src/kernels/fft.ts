// Four independent problems lie in the lanes of each vector, so the code reads like scalar code.

/** Bytes of a complex element: a vector of real parts, then one of imaginary parts. */
export const COMPLEX: usize = 32;

export function realAt(element: usize): v128 {
  return v128.load(element);
}

export function imagAt(element: usize): v128 {
  return v128.load(element, 16);
}

export function powerAt(element: usize): v128 {
  return f32x4.add(f32x4.mul(realAt(element), realAt(element)), f32x4.mul(imagAt(element), imagAt(element)));
}

export function put(element: usize, re: v128, im: v128): void {
  v128.store(element, re);
  v128.store(element, im, 16);
}

/**
 * The forward transform in place, by decimation in frequency, leaving the bins in bit-reversed order.
 * `twiddles` holds the cosine and sine of -2 pi k / size for every k.
 */
export function fft(data: usize, size: usize, twiddles: usize): void {
  const end = data + size * COMPLEX;
  let span = size;
  for (; span > 4; span >>= 2) radix4Pass(data, end, span, twiddles, (size / span) * 8);
  if (span === 4) lastRadix4Pass(data, end);
  else lastRadix2Pass(data, end);
}

function radix4Pass(data: usize, end: usize, span: usize, twiddles: usize, twiddleStep: usize): void {
  const quarter = (span >> 2) * COMPLEX;
  for (let block = data; block < end; block += 4 * quarter) {
    let turn: usize = 0;
    for (let a = block; a < block + quarter; a += COMPLEX, turn += twiddleStep) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const sumRe = f32x4.add(realAt(a), realAt(c));
      const sumIm = f32x4.add(imagAt(a), imagAt(c));
      const diffRe = f32x4.sub(realAt(a), realAt(c));
      const diffIm = f32x4.sub(imagAt(a), imagAt(c));
      const oddRe = f32x4.add(realAt(b), realAt(d));
      const oddIm = f32x4.add(imagAt(b), imagAt(d));
      const turnedRe = f32x4.sub(imagAt(b), imagAt(d));
      const turnedIm = f32x4.sub(realAt(d), realAt(b));
      put(a, f32x4.add(sumRe, oddRe), f32x4.add(sumIm, oddIm));
      putTwiddled(b, f32x4.sub(sumRe, oddRe), f32x4.sub(sumIm, oddIm), twiddles + 2 * turn);
      putTwiddled(c, f32x4.add(diffRe, turnedRe), f32x4.add(diffIm, turnedIm), twiddles + turn);
      putTwiddled(d, f32x4.sub(diffRe, turnedRe), f32x4.sub(diffIm, turnedIm), twiddles + 3 * turn);
    }
  }
}

/** Stores a value times the cosine and sine, the same for all lanes, that lie at `twiddle`. */
export function putTwiddled(element: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  v128.store(element, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
  v128.store(element, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), 16);
}

function lastRadix4Pass(data: usize, end: usize): void {
  for (let a = data; a < end; a += 4 * COMPLEX) {
    const b = a + COMPLEX;
    const c = b + COMPLEX;
    const d = c + COMPLEX;
    const sumRe = f32x4.add(realAt(a), realAt(c));
    const sumIm = f32x4.add(imagAt(a), imagAt(c));
    const diffRe = f32x4.sub(realAt(a), realAt(c));
    const diffIm = f32x4.sub(imagAt(a), imagAt(c));
    const oddRe = f32x4.add(realAt(b), realAt(d));
    const oddIm = f32x4.add(imagAt(b), imagAt(d));
    const turnedRe = f32x4.sub(imagAt(b), imagAt(d));
    const turnedIm = f32x4.sub(realAt(d), realAt(b));
    put(a, f32x4.add(sumRe, oddRe), f32x4.add(sumIm, oddIm));
    put(b, f32x4.sub(sumRe, oddRe), f32x4.sub(sumIm, oddIm));
    put(c, f32x4.add(diffRe, turnedRe), f32x4.add(diffIm, turnedIm));
    put(d, f32x4.sub(diffRe, turnedRe), f32x4.sub(diffIm, turnedIm));
  }
}

function lastRadix2Pass(data: usize, end: usize): void {
  for (let a = data; a < end; a += 2 * COMPLEX) {
    const b = a + COMPLEX;
    const diffRe = f32x4.sub(realAt(a), realAt(b));
    const diffIm = f32x4.sub(imagAt(a), imagAt(b));
    put(a, f32x4.add(realAt(a), realAt(b)), f32x4.add(imagAt(a), imagAt(b)));
    put(b, diffRe, diffIm);
  }
}

/** Where bin `k` lies after `fft`. `order` holds each bin's offset in bytes. */
export function binAt(data: usize, order: usize, k: usize): usize {
  return data + load<u32>(order + 4 * k);
}
