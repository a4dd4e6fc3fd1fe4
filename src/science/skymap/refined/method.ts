import type { PointingArray, Recording } from '../array';
import type { SkyRange } from '../grid';
import { type Finding, SubarrayMethod } from './subarray';

/** Subarrays are searched apart, since their antennas hear a pulse differently. The clearest one counts. */
export class RefinedMethod {
  readonly #subarrays: readonly { readonly indices: readonly number[]; readonly method: SubarrayMethod }[];

  constructor(array: PointingArray, range: SkyRange) {
    const { channels } = array;
    this.#subarrays = [...new Set(array.pairs.map(([a]) => channels[a]!.subarray))].map((name) => {
      const indices = [...channels.keys()].filter((at) => channels[at]!.subarray === name);
      const places = new Map(indices.map((channel, place) => [channel, place]));
      const pairs = array.pairs
        .filter(([a]) => places.has(a))
        .map(([a, b]) => [places.get(a)!, places.get(b)!] as const);
      return {
        indices,
        method: new SubarrayMethod({ ...array, channels: indices.map((at) => channels[at]!), pairs }, range),
      };
    });
  }

  /** Null if no subarray sees the sky searched. */
  point(recording: Recording): Finding | null {
    const { rows, openedNs, filled, modulated, meanPower } = recording;
    const findings = this.#subarrays.flatMap(({ indices, method }) => {
      const finding = method.point({
        rows: indices.map((at) => rows[at] ?? null),
        openedNs: Float64Array.from(indices, (at) => openedNs[at]!),
        filled: filled && indices.map((at) => filled[at]!),
        modulated: modulated?.map((tone) => ({ ...tone, phasors: indices.map((at) => tone.phasors[at]!) })),
        meanPower: indices.length === rows.length ? meanPower : undefined,
      });
      if (!finding) return [];
      const drawn = () => {
        const own = finding.drawn().rows;
        return { rows: rows.map((_, channel) => own[indices.indexOf(channel)] ?? null), openedNs };
      };
      return [{ ...finding, drawn }];
    });
    return (
      findings.sort(
        (a, b) => Number(b.pointing.detected) - Number(a.pointing.detected) || b.score - a.score,
      )[0] ?? null
    );
  }
}
