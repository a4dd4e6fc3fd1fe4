// A search for the position that lines phases up, whatever their wraps.
import type { Vector } from '@/api/events/types';
import { add, dot } from '../geometry/vectors';

/** A phase that a shift of the antenna by r changes by `radPerM · r`. */
export interface Phasor {
  readonly phaseRad: number;
  readonly radPerM: Vector;
}

/** Nodes on each side of the centre, along each axis. */
const REACH = 16;
const SIDE = 2 * REACH + 1;

/** exp(−i × phase) of every phasor at every node of one axis, node after node. */
function turnsAlong(phasors: readonly Phasor[], phaseAt: (phasor: Phasor, node: number) => number) {
  const [re, im] = [new Float64Array(SIDE * phasors.length), new Float64Array(SIDE * phasors.length)];
  for (let at = 0; at < re.length; at++) {
    const phase = phaseAt(phasors[at % phasors.length]!, Math.floor(at / phasors.length) - REACH);
    re[at] = Math.cos(phase);
    im[at] = -Math.sin(phase);
  }
  return { re, im };
}

function addPower(power: Float64Array, phasors: readonly Phasor[], centreM: Vector, stepM: number): void {
  const count = phasors.length;
  const x = turnsAlong(
    phasors,
    ({ phaseRad, radPerM }, node) => dot(radPerM, centreM) + radPerM[0] * node * stepM - phaseRad,
  );
  const y = turnsAlong(phasors, ({ radPerM }, node) => radPerM[1] * node * stepM);
  const { re: zRe, im: zIm } = turnsAlong(phasors, ({ radPerM }, node) => radPerM[2] * node * stepM);
  const [re, im] = [new Float64Array(count), new Float64Array(count)];
  for (let line = 0; line < SIDE * SIDE; line++) {
    const [xFirst, yFirst] = [Math.floor(line / SIDE) * count, (line % SIDE) * count];
    for (let at = 0; at < count; at++) {
      re[at] = x.re[xFirst + at]! * y.re[yFirst + at]! - x.im[xFirst + at]! * y.im[yFirst + at]!;
      im[at] = x.re[xFirst + at]! * y.im[yFirst + at]! + x.im[xFirst + at]! * y.re[yFirst + at]!;
    }
    // The nodes at +z and −z have conjugate factors, so four sums serve both.
    for (let node = 0; node <= REACH; node++) {
      const first = (REACH + node) * count;
      let reRe = 0;
      let imIm = 0;
      let reIm = 0;
      let imRe = 0;
      for (let at = 0; at < count; at++) {
        reRe += re[at]! * zRe[first + at]!;
        imIm += im[at]! * zIm[first + at]!;
        reIm += re[at]! * zIm[first + at]!;
        imRe += im[at]! * zRe[first + at]!;
      }
      const middle = line * SIDE + REACH;
      power[middle + node]! += ((reRe - imIm) ** 2 + (reIm + imRe) ** 2) / count;
      if (node > 0) power[middle - node]! += ((reRe + imIm) ** 2 + (imRe - reIm) ** 2) / count;
    }
  }
}

const NEIGHBOURS = [1, SIDE, SIDE * SIDE].reduce(
  (steps, stride) => steps.flatMap((step) => [step - stride, step, step + stride]),
  [0],
);

/**
 * The highest peaks of Σ |Σ exp(i (phase − model))|² on a cube of nodes. The phasors of a set share a
 * constant phase; different sets need not.
 */
export function gridPeaks(
  sets: readonly (readonly Phasor[])[],
  centreM: Vector,
  stepM: number,
  most: number,
): Vector[] {
  const power = new Float64Array(SIDE ** 3);
  for (const phasors of sets) if (phasors.length > 0) addPower(power, phasors, centreM, stepM);
  const floor = power.reduce((highest, value) => Math.max(highest, value), 0) / 2;
  const peaks: number[] = [];
  for (let node = 0; node < power.length; node++) {
    if (power[node]! > floor && NEIGHBOURS.every((step) => (power[node + step] ?? 0) <= power[node]!))
      peaks.push(node);
  }
  const offsetM = (index: number) => ((Math.floor(index) % SIDE) - REACH) * stepM;
  return peaks
    .sort((a, b) => power[b]! - power[a]!)
    .slice(0, most)
    .map((node) => add(centreM, [offsetM(node / SIDE ** 2), offsetM(node / SIDE), offsetM(node)]));
}
