import type { Attitude, EventHeader, HeaderColumns, KnownSource, Vector } from '@/api/events/types';

function known(column: Float64Array | null, index: number): number | null {
  const found = column?.[index];
  return found !== undefined && Number.isFinite(found) ? found : null;
}

/** An attitude needs a place and a heading. Without pitch and roll the array is taken to be level. */
function attitudeAt(columns: HeaderColumns, index: number): Attitude | null {
  const latitudeDeg = known(columns.latitudeDeg, index);
  const longitudeDeg = known(columns.longitudeDeg, index);
  const altitudeM = known(columns.altitudeM, index);
  const headingDeg = known(columns.headingDeg, index);
  if (latitudeDeg === null || longitudeDeg === null || altitudeM === null || headingDeg === null) return null;
  const pitchDeg = known(columns.pitchDeg, index) ?? 0;
  const rollDeg = known(columns.rollDeg, index) ?? 0;
  return { latitudeDeg, longitudeDeg, altitudeM, headingDeg, pitchDeg, rollDeg };
}

function sourceAt(columns: HeaderColumns, index: number): KnownSource | null {
  const positionM = [0, 1, 2].map((axis) => known(columns.sourcePositionM, 3 * index + axis));
  if (!positionM.includes(null)) return { kind: 'position', positionM: positionM as unknown as Vector };
  const phiDeg = known(columns.sourcePhiDeg, index);
  const thetaDeg = known(columns.sourceThetaDeg, index);
  return phiDeg === null || thetaDeg === null ? null : { kind: 'direction', direction: { phiDeg, thetaDeg } };
}

export function headerAt(columns: HeaderColumns, index: number): EventHeader {
  const trigger = columns.trigger?.[index] ?? '';
  return {
    run: known(columns.run, index),
    event: columns.event[index]!,
    time: known(columns.time, index),
    trigger: trigger === '' ? null : trigger,
    attitude: attitudeAt(columns, index),
    source: sourceAt(columns, index),
  };
}
