// Coherent sums of one event, on the SIMD kernel.
import type { Vector } from '@/api/events/types';
import { doublesAt, floatsAt, kernels, reserve, reserveCopy, withScratch } from '../../signal/kernels';
import type { Aperture } from './aperture';
import type { Heard, Span } from './event';

const HEADER_DOUBLES = 8;
const ANTENNA_DOUBLES = 6;
const TAP_BYTES = 12;

export interface BeamEnergies {
  /** In units of the noise's power per sample. */
  readonly energies: readonly number[];
  readonly starts: readonly number[];
}

const inEights = (length: number) => 8 * Math.ceil(length / 8);

/** Make and use it within one `withScratch`. No span may be longer than the signals' padding. */
export class Beams {
  readonly #heard: Heard;
  readonly #beam: number;
  readonly #taps: number;
  readonly #power: number;

  constructor(heard: Heard) {
    this.#heard = heard;
    this.#beam = reserve(8 * (HEADER_DOUBLES + ANTENNA_DOUBLES * heard.rowOf.length));
    this.#taps = reserve(TAP_BYTES * heard.rowOf.length);
    this.#power = reserve(4 * heard.signals.padding);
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

  /** For each unit vector, of three numbers, the most energetic `width` samples within a span. */
  search(aperture: Aperture, directions: Float64Array, span: Span, width: number): BeamEnergies {
    return withScratch(() => {
      const count = directions.length / 3;
      const [vectors, out] = [reserveCopy(directions), reserve(8 * count)];
      this.#describe(aperture, span.start);
      kernels.searchBeams(
        this.#beam,
        vectors,
        count,
        inEights(span.length),
        width,
        this.#taps,
        this.#power,
        out,
      );
      const found = floatsAt(out, 2 * count);
      const [energies, starts]: [number[], number[]] = [[], []];
      for (let at = 0; at < count; at++) {
        energies.push(found[2 * at]!);
        starts.push(span.start + found[2 * at + 1]!);
      }
      return { energies, starts };
    });
  }

  /** Writes the record that src/kernels/pointing/beam.ts describes, without the antennas left out. */
  #describe({ members, weights, anchor }: Aperture, start: number): void {
    const { antennas, signals, rowOf, starts } = this.#heard;
    const beam = doublesAt(this.#beam, HEADER_DOUBLES + ANTENNA_DOUBLES * members.length);
    let squares = 0;
    for (let place = 0; place < members.length; place++)
      if (rowOf[members[place]!]! >= 0) squares += weights[place]! ** 2;
    const norm = Math.sqrt(squares);
    let at = HEADER_DOUBLES;
    for (let place = 0; place < members.length; place++) {
      const member = members[place]!;
      if (rowOf[member]! < 0) continue;
      const point = antennas.points[member]!;
      for (let axis = 0; axis < 3; axis++) beam[at++] = point[axis]!;
      beam[at++] = start - starts[member]!;
      beam[at++] = weights[place]! / norm;
      beam[at++] = signals.addressOf(rowOf[member]!);
    }
    const count = (at - HEADER_DOUBLES) / ANTENNA_DOUBLES;
    beam.set([...anchor, antennas.distance, signals.band.centreRad, signals.length, signals.rowBytes, count]);
  }
}
