// Here the lanes hold four consecutive times.

const WIDTHS: usize = 4;
const NOISE_BRIGHTNESS: f32 = 1.18;

/** Sums three copies of a row, `gap` bins apart, in place. Writes the highest sum and its bin to `out`. */
function widen(row: usize, bins: usize, gap: usize, third: f32, out: usize): void {
  let best = f32x4.splat(-Infinity);
  let bestBin = f32x4.splat(0);
  let bin = f32x4(0, 1, 2, 3);
  for (let at = row; at < row + 4 * bins; at += 16) {
    const two = f32x4.add(v128.load(at), v128.load(at + 4 * gap));
    const sum = f32x4.add(two, f32x4.mul(v128.load(at + 8 * gap), f32x4.splat(third)));
    v128.store(at, sum);
    bestBin = v128.bitselect(bin, bestBin, f32x4.gt(sum, best));
    best = f32x4.pmax(best, sum);
    bin = f32x4.add(bin, f32x4.splat(4));
  }
  for (let turn = 0; turn < 3; turn++) {
    const other = f32x4.shuffle(best, best, 1, 2, 3, 0);
    bestBin = v128.bitselect(f32x4.shuffle(bestBin, bestBin, 1, 2, 3, 0), bestBin, f32x4.gt(other, best));
    best = f32x4.pmax(best, other);
  }
  store<f32>(out, f32x4.extract_lane(best, 0));
  store<f32>(out, f32x4.extract_lane(bestBin, 0), 4);
}

/**
 * For each cell of the sky, adds its antennas' shifted envelopes and finds the brightest run of 2, 6,
 * 18 and 54 bins. `starts` holds each cell's first member, and a member is a row, a shift in bins and a
 * weight. `out` gets a sum and a first bin per cell and width. `bins` is a multiple of 16, and `work`
 * holds that many and then 40 zeros.
 */
export function stackEnvelopes(
  envelopes: usize,
  rowBins: usize,
  bins: usize,
  starts: usize,
  cells: usize,
  members: usize,
  work: usize,
  out: usize,
): void {
  for (let cell: usize = 0; cell < cells; cell++, out += 8 * WIDTHS) {
    const first = members + 12 * load<u32>(starts + 4 * cell);
    const end = members + 12 * load<u32>(starts + 4 * cell, 4);
    for (let bin: usize = 0; bin < bins; bin += 16) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let member = first; member < end; member += 12) {
        const from = envelopes + 4 * (load<u32>(member) * rowBins + load<u32>(member, 4) + bin);
        const weight = v128.load32_splat(member, 8);
        a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
        b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
        c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
        d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
      }
      v128.store(work + 4 * bin, a);
      v128.store(work + 4 * bin, b, 16);
      v128.store(work + 4 * bin, c, 32);
      v128.store(work + 4 * bin, d, 48);
    }
    widen(work, bins, 1, 0, out);
    widen(work, bins, 2, 1, out + 8);
    widen(work, bins, 6, 1, out + 16);
    widen(work, bins, 18, 1, out + 24);
  }
}

/**
 * The brightness of each of `bins` runs of `binSamples` analytic samples: near the likelihood of a
 * weak pulse, 0 on average in unit noise, and slow enough to rise that no loud channel outvotes the rest.
 */
export function binEnvelope(re: usize, imaginary: usize, bins: usize, binSamples: usize, out: usize): void {
  const share = <f32>1 / <f32>binSamples;
  for (const end = out + 4 * bins; out < end; out += 4) {
    let power: f32 = 0;
    for (const last = re + 4 * binSamples; re < last; re += 4) {
      power += load<f32>(re) * load<f32>(re) + load<f32>(re + imaginary) * load<f32>(re + imaginary);
    }
    store<f32>(out, sqrt<f32>(0.5 + power * share) - NOISE_BRIGHTNESS);
  }
}
