// Sine subtraction: finds narrow lines in the spectrum, and fits them out of every channel in time.
import { sum, sumOfProducts } from '../fit/statistics';
import { findLines, FLOOR_BINS, type Line } from './lines';
import { amplitudesByQuarter, fitFrequency, subtractSine } from './sines';
import { powerSpectra, type PowerSpectra } from './spectra';

const MOST_ROUNDS = 8;
const MOST_CARRIERS = 16;
/** The orders of polynomial that a carrier's modulation is given in turn, while its line remains. */
const ORDERS = [4, 12, 32];
/** The share of a record's degrees of freedom that its carriers may take. */
const MOST_SHARE_OF_FREEDOMS = 1 / 4;
/** Lines this many resolved bins apart are two carriers. */
const RESOLVED_BINS = 2;
/** A steady carrier gives each quarter of the record a quarter of its amplitude. Three must have this much. */
const LEAST_SHARE_OF_QUARTER = 0.1;
/** A modulated one has, in three quarters, this share of its power in the loudest and this much over the floor. */
const LASTING = { share: 0.04, overFloor: 6 };
/** Of one wave the other rows share this much with the loudest; of noise, a quarter. */
const ONE_WAVE_SHARE = 0.7;

export interface Carrier {
  readonly radPerSample: number;
  /** Of the polynomial that its amplitude and phase follow through the record. */
  order: number;
}

export const isModulated = ({ order }: Carrier) => order >= ORDERS[0]!;

/** A quick look, which may take a ringing pulse for a carrier. */
export const hasCarriers = (lines: readonly Line[]): boolean => lines.some(({ kind }) => kind !== 'faint');

/**
 * Subtracts carriers in place from zero-mean rows that have these spectra and lines. Gives them, the lowest
 * first, and the spectra that are left.
 */
export function subtractCarriers(
  rows: readonly Float32Array[],
  before: PowerSpectra,
  linesBefore: readonly Line[],
): { carriers: Carrier[]; spectra: PowerSpectra } {
  const carriers: Carrier[] = [];
  let spectra = before;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const lines = round === 0 ? linesBefore : findLines(spectra, rows);
    const changed = lines.filter((line) => subtractLine(rows, line, carriers));
    if (changed.length === 0) break;
    spectra = powerSpectra(rows);
  }
  return { carriers: carriers.sort((a, b) => a.radPerSample - b.radPerSample), spectra };
}

/** Takes a line for what is left of a known carrier, or for a new one. False if it is neither. */
function subtractLine(rows: readonly Float32Array[], line: Line, carriers: Carrier[]): boolean {
  const { length } = rows[0]!;
  const spareOrders = carriers.reduce(
    (left, { order }) => left - order - 1,
    (MOST_SHARE_OF_FREEDOMS * length) / 2,
  );
  const binsFrom = ({ radPerSample }: Carrier) =>
    (Math.abs(radPerSample - line.radPerSample) * length) / (2 * Math.PI);
  // A polynomial follows a beat of one cycle in the record for every pi of its order.
  const covering = carriers.find((known) => binsFrom(known) < RESOLVED_BINS + known.order / Math.PI);
  const isNear = carriers.some((known) => binsFrom(known) < FLOOR_BINS);
  const fresh = covering || carriers.length === MOST_CARRIERS ? null : measure(rows, line);
  if (fresh && fresh.order < spareOrders) {
    carriers.push(fresh);
    subtractSine(rows, fresh.radPerSample, fresh.order);
    return true;
  }
  if (!covering && !isNear) return false;
  const known = covering ?? carriers.reduce((a, b) => (binsFrom(b) < binsFrom(a) ? b : a));
  const order = Math.min(
    ORDERS.find((next) => next > known.order) ?? 0,
    Math.floor(known.order + spareOrders),
  );
  if (order <= known.order) return false;
  known.order = order;
  subtractSine(rows, known.radPerSample, order);
  return true;
}

/** Null for the line of a ringing pulse, which fills only a part of the record, or of a narrow passband. */
function measure(rows: readonly Float32Array[], line: Line): Carrier | null {
  const { kind, loudestRow, excess } = line;
  if (kind === 'faint' || (kind === 'wide' && !isOneWave(rows, line))) return null;
  const listeners = kind === 'sharp' ? rows : [rows[loudestRow]!];
  const radPerSample = Math.abs(fitFrequency(listeners, line.radPerSample));
  const [inPhase, power] = [new Float64Array(4), new Float64Array(4)];
  let total = 0;
  for (const parts of amplitudesByQuarter(listeners, radPerSample)) {
    const whole = sum(parts);
    parts.forEach((part, quarter) => {
      inPhase[quarter]! += part * whole;
      power[quarter]! += part * part;
    });
    total += whole * whole;
  }
  const isSteady = inPhase.sort()[1]! > LEAST_SHARE_OF_QUARTER * total;
  if (kind === 'sharp') return isSteady ? { radPerSample, order: 0 } : null;
  if (kind === 'strong' && isSteady) return { radPerSample, order: 1 };
  const floorOfQuarter = total / excess / 4;
  const isLasting =
    power.sort()[1]! > Math.max(LASTING.share * power[3]!, LASTING.overFloor * floorOfQuarter);
  return isLasting ? { radPerSample, order: ORDERS[0]! } : null;
}

/** A transmitter rises, falls and turns alike in every row that hears it. Each row has its own noise. */
function isOneWave(rows: readonly Float32Array[], { radPerSample, loudestRow }: Line): boolean {
  const parts = amplitudesByQuarter(rows, radPerSample);
  const dot = (a: number, b: number) => sumOfProducts(parts[a]!, parts[b]!);
  const energyOf = (cos: number) => dot(cos, cos) + dot(cos + 1, cos + 1);
  const loudest = 2 * loudestRow;
  let [shared, total] = [0, 0];
  for (let cos = 0; cos < parts.length; cos += 2) {
    if (cos === loudest) continue;
    const inPhase = dot(cos, loudest) + dot(cos + 1, loudest + 1);
    const across = dot(cos + 1, loudest) - dot(cos, loudest + 1);
    shared += (inPhase ** 2 + across ** 2) / energyOf(loudest);
    total += energyOf(cos);
  }
  return shared > ONE_WAVE_SHARE * total;
}
