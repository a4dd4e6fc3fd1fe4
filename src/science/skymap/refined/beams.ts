// Coherent sums of one event, on the SIMD kernel.
import type { Vector } from '@/api/events/types';
import { floatsAt, kernels, reserve, reserveCopy, reserveZeros, withScratch } from '../../signal/kernels';
import type { Aperture } from './aperture';
import type { Heard, Span } from './event';

const HEADER_DOUBLES = 8;
const ANTENNA_DOUBLES = 6;
const TAP_BYTES = 12;

export interface BeamEnergy {
  /** In units of the noise's power per sample. */
  readonly energy: number;
  readonly start: number;
}

const inEights = (length: number) => 8 * Math.ceil(length / 8);

/** Holds the event in the kernels' memory: make and use it within one `withScratch`. */
export class Beams {
  readonly #heard: Heard;
  /** The longest span that can be asked for. */
  readonly longest: number;
  readonly #firstSample: number;
  readonly #rowBytes: number;
  readonly #beam: number;
  readonly #taps: number;
  readonly #power: number;

  constructor(heard: Heard, longest: number) {
    const { re, im, size, length } = heard.signals;
    const rows = re.length / size;
    this.#heard = heard;
    this.longest = inEights(longest);
    // Real and imaginary rows alternate, with zeros between them for the windows that overhang.
    const stride = length + this.longest;
    this.#rowBytes = 4 * stride;
    this.#firstSample = reserveZeros(4 * (this.longest + 2 * rows * stride)) + 4 * this.longest;
    this.#beam = reserve(8 * (HEADER_DOUBLES + ANTENNA_DOUBLES * rows));
    this.#taps = reserve(TAP_BYTES * rows);
    this.#power = reserve(4 * this.longest);
    const samples = floatsAt(this.#firstSample, 2 * rows * stride);
    for (let row = 0; row < rows; row++) {
      samples.set(re.subarray(row * size, row * size + length), 2 * row * stride);
      samples.set(im.subarray(row * size, row * size + length), (2 * row + 1) * stride);
    }
  }

  /** The beam's power at each sample of a span, and perhaps a few more. */
  power(aperture: Aperture, towards: Vector, span: Span): Float32Array {
    return withScratch(() => {
      const direction = reserveCopy(Float64Array.from(towards));
      this.#describe(aperture, span.start);
      kernels.formBeam(this.#beam, direction, inEights(span.length), this.#taps, this.#power);
      return floatsAt(this.#power, inEights(span.length)).slice();
    });
  }

  /** For each direction, the most energetic `width` samples within a span. */
  search(aperture: Aperture, directions: readonly Vector[], span: Span, width: number): BeamEnergy[] {
    return withScratch(() => {
      const [vectors, out] = [reserve(24 * directions.length), reserve(8 * directions.length)];
      const parts = new Float64Array(kernels.memory.buffer, vectors, 3 * directions.length);
      for (let at = 0; at < parts.length; at++) parts[at] = directions[Math.floor(at / 3)]![at % 3]!;
      this.#describe(aperture, span.start);
      kernels.searchBeams(
        this.#beam,
        vectors,
        directions.length,
        inEights(span.length),
        width,
        this.#taps,
        this.#power,
        out,
      );
      const found = floatsAt(out, 2 * directions.length);
      return directions.map((_, at) => ({ energy: found[2 * at]!, start: span.start + found[2 * at + 1]! }));
    });
  }

  /** Writes the record that src/kernels/pointing/beam.ts describes, without the antennas left out. */
  #describe({ members, weights, anchor }: Aperture, start: number): void {
    const { antennas, signals, rowOf, starts } = this.#heard;
    const beam = new Float64Array(
      kernels.memory.buffer,
      this.#beam,
      HEADER_DOUBLES + ANTENNA_DOUBLES * members.length,
    );
    const norm = Math.sqrt(
      members.reduce((sum, member, at) => (rowOf[member]! < 0 ? sum : sum + weights[at]! ** 2), 0),
    );
    let at = HEADER_DOUBLES;
    for (let place = 0; place < members.length; place++) {
      const member = members[place]!;
      if (rowOf[member]! < 0) continue;
      const point = antennas.points[member]!;
      for (let axis = 0; axis < 3; axis++) beam[at++] = point[axis]!;
      beam[at++] = start - starts[member]!;
      beam[at++] = weights[place]! / norm;
      beam[at++] = this.#firstSample + 2 * rowOf[member]! * this.#rowBytes;
    }
    const count = (at - HEADER_DOUBLES) / ANTENNA_DOUBLES;
    beam.set([...anchor, antennas.distance, signals.band.centreRad, signals.length, this.#rowBytes, count]);
  }
}
