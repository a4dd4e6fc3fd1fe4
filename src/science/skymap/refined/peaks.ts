// The second, coherent pass: the distinct peaks among the candidates, the best first.
import type { Direction, Vector } from '@/api/events/types';
import { add, norm, scale, separationDeg, unitVector } from '../../geometry/vectors';
import type { SkyRange } from '../grid';
import { type Aperture, apertureToward, delaySpread, lateness } from './aperture';
import type { Beams } from './beams';
import type { Candidate } from './candidates';
import { subdivide } from './cells';
import type { Heard, Span } from './event';
import { mirrorImage } from './mirror';
import { scoreOf } from './significance';

/** Nodes of a cell's grid lie this far apart in phase, in radians rms. */
const NODE_RAD = 0.9;
const MOST_NODES_PER_SIDE = 200;
/** Once so many beams are spent, only the brightest few cells of each length are still searched. */
const BEAM_BUDGET = { beams: 40_000, alwaysRank: 2 };
/** Directions closer than this in phase belong to one peak. */
const SAME_PEAK_RAD = 1.3;
/** A mirror image this close in phase is the same to any data. */
const TWIN_RAD = 0.01;
const ROUNDING_DEG = 1e-6;
const POLISHED = { most: 6, leastShare: 0.4, rounds: 16, halvings: 3 };
/** The longest pulse, in bins. */
export const LONGEST_BINS = 80;

export interface Peak {
  readonly direction: Direction;
  readonly aperture: Aperture;
  /** The stretch that holds the pulse. */
  readonly span: Span;
  readonly score: number;
}

interface Hit extends Peak {
  readonly thetaStepDeg: number;
  readonly phiStepDeg: number;
}

export interface Search {
  readonly heard: Heard;
  readonly beams: Beams;
  readonly range: SkyRange;
  readonly binSamples: number;
}

export function findPeaks(search: Search, candidates: readonly Candidate[]): Peak[] {
  const hits = searchCells(search, candidates).sort((a, b) => b.score - a.score);
  const tried: Peak[] = [];
  const peaks: Peak[] = [];
  for (const hit of hits) {
    if (tried.length === POLISHED.most || hit.score < POLISHED.leastShare * hits[0]!.score) break;
    if ([...peaks, ...tried].some((known) => isSamePeak(search.heard, known, hit))) continue;
    tried.push(hit);
    const peak = polish(search, hit);
    if (peak) peaks.push(upperTwin(search, peak));
  }
  peaks.sort((a, b) => b.score - a.score);
  return peaks.filter(
    (peak, at) => !peaks.slice(0, at).some((better) => isSamePeak(search.heard, better, peak)),
  );
}

/** Of the two directions that a flat array cannot tell apart, the one above the ground is the likelier. */
function upperTwin({ heard: { antennas, signals }, range }: Search, peak: Peak): Peak {
  const { aperture, direction, span, score } = peak;
  const image = direction.thetaDeg > 90 ? mirrorImage(antennas, aperture, direction) : null;
  if (!image || image.thetaDeg > 90 || separationDeg(image, clampToRange(image, range)) > ROUNDING_DEG)
    return peak;
  const spread = delaySpread(antennas, aperture, unitVector(direction), unitVector(image));
  return spread * signals.band.rmsRad < TWIN_RAD ? { direction: image, aperture, span, score } : peak;
}

/** The first pass knows a pulse's time only so well. */
function around({ start, length }: Span, binSamples: number): Span {
  const margin = Math.ceil(2 * binSamples + length / 6);
  return { start: start - margin, length: length + 2 * margin };
}

function unitVectors(directions: readonly Direction[]): Float64Array {
  const vectors = new Float64Array(3 * directions.length);
  directions.forEach((direction, at) => {
    const vector = unitVector(direction);
    for (let axis = 0; axis < 3; axis++) vectors[3 * at + axis] = vector[axis]!;
  });
  return vectors;
}

function searchCells({ heard, beams, binSamples }: Search, candidates: readonly Candidate[]): Hit[] {
  const { band } = heard.signals;
  const nodesAcross = (spread: number) =>
    Math.min(Math.max(1, Math.ceil((2 * spread * band.rmsRad) / NODE_RAD)), MOST_NODES_PER_SIDE);
  const hits: Hit[] = [];
  let spent = 0;
  for (const { cell, span, rank } of [...candidates].sort((a, b) => a.rank - b.rank)) {
    if (spent > BEAM_BUDGET.beams && rank >= BEAM_BUDGET.alwaysRank) break;
    const columns = nodesAcross(cell.phiSpread);
    const nodes = subdivide(cell, nodesAcross(cell.thetaSpread), columns);
    const { energies, starts } = beams.search(
      cell.aperture,
      unitVectors(nodes.map(({ centre }) => centre)),
      around(span, binSamples),
      span.length,
    );
    spent += nodes.length;
    for (const at of localMaxima(energies, columns)) {
      const { centre, thetaSpanDeg, phiSpanDeg } = nodes[at]!;
      hits.push({
        direction: centre,
        aperture: cell.aperture,
        span: { start: starts[at]!, length: span.length },
        score: scoreOf(energies[at]!, span.length, band),
        thetaStepDeg: thetaSpanDeg,
        phiStepDeg: phiSpanDeg,
      });
    }
  }
  return hits;
}

/** Of a grid, those that a coarse sampling of the highest peak could have fallen to. */
function localMaxima(values: readonly number[], columns: number): number[] {
  const least = 0.6 * values.reduce((most, value) => Math.max(most, value), 0);
  const maxima: number[] = [];
  values.forEach((value, at) => {
    const left = at % columns > 0 ? values[at - 1]! : 0;
    const right = (at + 1) % columns > 0 ? values[at + 1]! : 0;
    const above = at >= columns ? values[at - columns]! : 0;
    const below = at + columns < values.length ? values[at + columns]! : 0;
    if (value > least && value >= Math.max(left, right, above, below)) maxima.push(at);
  });
  return maxima;
}

/** A mirror image has the same delays too, but the directions between the two have not. */
function isSamePeak({ antennas, signals }: Heard, a: Peak, b: Peak): boolean {
  const [first, second] = [unitVector(a.direction), unitVector(b.direction)];
  const isNear = (other: Vector) =>
    delaySpread(antennas, a.aperture, first, other) * signals.band.rmsRad < SAME_PEAK_RAD;
  const between = add(first, second);
  return isNear(second) && norm(between) > 1 && isNear(scale(between, 1 / norm(between)));
}

export function clampToRange({ phiDeg, thetaDeg }: Direction, range: SkyRange): Direction {
  const clamp = (value: number, [from, to]: readonly [number, number]) => Math.min(Math.max(value, from), to);
  const middleDeg = (range.phiDeg[0] + range.phiDeg[1]) / 2;
  return {
    phiDeg: clamp(phiDeg - 360 * Math.round((phiDeg - middleDeg) / 360), range.phiDeg),
    thetaDeg: clamp(thetaDeg, range.thetaDeg),
  };
}

/** Climbs to the top of a peak, then finds the pulse's length. Null if too few usable antennas see it. */
function polish(search: Search, hit: Hit): Peak | null {
  const { heard, beams, range, binSamples } = search;
  const aperture = apertureToward(heard.antennas, hit.direction, (antenna) => heard.rowOf[antenna]! >= 0);
  if (aperture.members.length < 2) return null;
  const passes = ({ anchor }: Aperture) =>
    lateness(anchor, unitVector(hit.direction), heard.antennas.distance);
  const span = { ...hit.span, start: hit.span.start + passes(aperture) - passes(hit.aperture) };
  let direction = hit.direction;
  for (let round = 0, halvings = 0; round < POLISHED.rounds && halvings < POLISHED.halvings; round++) {
    const share = 1.5 / 2 ** halvings;
    const patch = {
      centre: direction,
      thetaSpanDeg: share * hit.thetaStepDeg,
      phiSpanDeg: share * hit.phiStepDeg,
    };
    const nodes = subdivide(patch, 3, 3).map(({ centre }) => clampToRange(centre, range));
    const { energies } = beams.search(aperture, unitVectors(nodes), around(span, binSamples), span.length);
    const best = energies.reduce((leader, energy, at) => (energy > energies[leader]! ? at : leader), 4);
    if (best === 4) halvings++;
    direction = nodes[best]!;
  }
  return { direction, aperture, ...bestSpan(search, aperture, direction, span) };
}

/** The stretch, of any length, that overlaps `near` and is least like noise. */
function bestSpan(
  { heard, beams, binSamples }: Search,
  aperture: Aperture,
  direction: Direction,
  near: Span,
): Pick<Peak, 'span' | 'score'> {
  const first = near.start + near.length / 2 - heard.signals.padding / 2;
  const power = beams.power(aperture, unitVector(direction), { start: first, length: heard.signals.padding });
  const sums = new Float64Array(power.length + 1);
  for (let at = 0; at < power.length; at++) sums[at + 1] = sums[at]! + power[at]!;
  const { start: from, length: reach } = around({ ...near, start: near.start - first }, binSamples);
  let best = { span: near, score: 0 };
  for (let length = binSamples; length <= LONGEST_BINS * binSamples; length = Math.ceil(1.4 * length)) {
    let [energy, start] = [0, 0];
    for (
      let at = Math.max(0, Math.ceil(from - length));
      at < from + reach && at + length <= power.length;
      at++
    ) {
      if (sums[at + length]! - sums[at]! <= energy) continue;
      energy = sums[at + length]! - sums[at]!;
      start = at;
    }
    const score = scoreOf(energy, length, heard.signals.band);
    if (score > best.score) best = { span: { start: first + start, length }, score };
  }
  return best;
}
