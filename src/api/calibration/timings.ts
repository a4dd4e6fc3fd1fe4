import type { TimingRow, Timings } from './types';

/** Columns from the rows of each pulse in turn, the first of which is pulse `firstPulse`. */
export function timingsOf(rowsByPulse: readonly (readonly TimingRow[])[], firstPulse = 0): Timings {
  const rows = rowsByPulse.flat();
  const column = (name: keyof TimingRow) => rows.map((row) => row[name]);
  return {
    pulse: new Int32Array(rowsByPulse.flatMap((own, at) => own.map(() => firstPulse + at))),
    channel: new Int32Array(column('channel')),
    reference: new Int32Array(column('reference')),
    ns: new Float64Array(column('ns')),
    sigmaNs: new Float64Array(column('sigmaNs')),
    correlation: new Float64Array(column('correlation')),
    periodNs: new Float64Array(column('periodNs')),
  };
}

export function joinTimings(parts: readonly Timings[]): Timings {
  const length = parts.reduce((total, { ns }) => total + ns.length, 0);
  function joined<Column extends Int32Array | Float64Array>(name: keyof Timings, whole: Column): Column {
    let at = 0;
    for (const part of parts) {
      whole.set(part[name], at);
      at += part[name].length;
    }
    return whole;
  }
  return {
    pulse: joined('pulse', new Int32Array(length)),
    channel: joined('channel', new Int32Array(length)),
    reference: joined('reference', new Int32Array(length)),
    ns: joined('ns', new Float64Array(length)),
    sigmaNs: joined('sigmaNs', new Float64Array(length)),
    correlation: joined('correlation', new Float64Array(length)),
    periodNs: joined('periodNs', new Float64Array(length)),
  };
}
