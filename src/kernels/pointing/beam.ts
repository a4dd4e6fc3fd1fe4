// Coherent sums of analytic signals. Each is shifted by whole samples, and the rest of its delay is
// made up by turning its phase at the centre of the band. The lanes hold four consecutive times.

/** Doubles per antenna: x, y, z; the sample at which the window opens for no delay; weight; address. */
const ANTENNA: usize = 48;
/** Per antenna while a beam is formed: the address of its window, and its weight's cosine and sine. */
const TAP: usize = 12;

/** How much later than at the origin a wave from the unit vector at `towards` reaches `point`. */
function lateness(point: usize, towards: usize, distance: f64): f64 {
  const x = load<f64>(point);
  const y = load<f64>(point, 8);
  const z = load<f64>(point, 16);
  const ahead = x * load<f64>(towards) + y * load<f64>(towards, 8) + z * load<f64>(towards, 16);
  if (distance === 0) return -ahead;
  return sqrt(max(0, distance * (distance - 2 * ahead) + x * x + y * y + z * z)) - distance;
}

/**
 * Writes the beam's power for `length` samples, a multiple of 8, to `power`. Lengths are in samples of
 * light travel. `beam` holds the doubles: the anchor's x, y and z, at which the window stays put; the
 * distance, or 0; the band's centre in radians per sample; a record's length; the bytes from a real
 * part to its imaginary part; and the count of antennas, which follow. Each record has `length` zeros
 * on either side.
 */
export function formBeam(beam: usize, towards: usize, length: usize, taps: usize, power: usize): void {
  const distance = load<f64>(beam, 24);
  const centre = load<f64>(beam, 32);
  const recordLength = load<f64>(beam, 40);
  const imaginary = <usize>load<f64>(beam, 48);
  const tapsEnd = taps + TAP * <usize>load<f64>(beam, 56);
  const anchor = lateness(beam, towards, distance);
  for (let tap = taps, antenna = beam + 64; tap < tapsEnd; tap += TAP, antenna += ANTENNA) {
    const opens = load<f64>(antenna, 24) + lateness(antenna, towards, distance) - anchor;
    const whole = nearest(opens);
    const turn = centre * (opens - whole);
    const square = turn * turn;
    const weight = load<f64>(antenna, 32);
    const sample = whole < -(<f64>length) || whole > recordLength ? recordLength : whole;
    store<u32>(tap, <u32>(<i32>(load<f64>(antenna, 40) + 4 * sample)));
    store<f32>(tap, <f32>(weight * (1 - square * (0.4967 - square * 0.03705))), 4);
    store<f32>(tap, <f32>(weight * turn * (1 - square * (0.16605 - square * 0.00761))), 8);
  }
  for (let offset: usize = 0; offset < 4 * length; offset += 32)
    sumEightSamples(taps, tapsEnd, offset, imaginary, power + offset);
}

function sumEightSamples(taps: usize, tapsEnd: usize, offset: usize, imaginary: usize, power: usize): void {
  let earlyRe = f32x4.splat(0);
  let earlyIm = earlyRe;
  let lateRe = earlyRe;
  let lateIm = earlyRe;
  for (let tap = taps; tap < tapsEnd; tap += TAP) {
    const re = load<u32>(tap) + offset;
    const im = re + imaginary;
    const cos = v128.load32_splat(tap, 4);
    const sin = v128.load32_splat(tap, 8);
    earlyRe = f32x4.add(earlyRe, f32x4.sub(f32x4.mul(v128.load(re), cos), f32x4.mul(v128.load(im), sin)));
    earlyIm = f32x4.add(earlyIm, f32x4.add(f32x4.mul(v128.load(re), sin), f32x4.mul(v128.load(im), cos)));
    lateRe = f32x4.add(
      lateRe,
      f32x4.sub(f32x4.mul(v128.load(re, 16), cos), f32x4.mul(v128.load(im, 16), sin)),
    );
    lateIm = f32x4.add(
      lateIm,
      f32x4.add(f32x4.mul(v128.load(re, 16), sin), f32x4.mul(v128.load(im, 16), cos)),
    );
  }
  v128.store(power, f32x4.add(f32x4.mul(earlyRe, earlyRe), f32x4.mul(earlyIm, earlyIm)));
  v128.store(power, f32x4.add(f32x4.mul(lateRe, lateRe), f32x4.mul(lateIm, lateIm)), 16);
}

/** For each of `count` unit vectors, the most energy in `width` running samples, and the first of them. */
export function searchBeams(
  beam: usize,
  directions: usize,
  count: usize,
  length: usize,
  width: usize,
  taps: usize,
  power: usize,
  out: usize,
): void {
  for (const end = directions + 24 * count; directions < end; directions += 24, out += 8) {
    formBeam(beam, directions, length, taps, power);
    let energy: f32 = 0;
    for (let at: usize = 0; at < width; at++) energy += load<f32>(power + 4 * at);
    let best = energy;
    let bestStart: usize = 0;
    for (let start: usize = 1; start + width <= length; start++) {
      energy += load<f32>(power + 4 * (start + width - 1)) - load<f32>(power + 4 * (start - 1));
      bestStart = select(start, bestStart, energy > best);
      best = select(energy, best, energy > best);
    }
    store<f32>(out, best);
    store<f32>(out, <f32>bestStart, 4);
  }
}
