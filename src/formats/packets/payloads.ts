import { viewOf } from '../bytes/arrays';
import { type Packet, PACKET_TYPES } from './framing';

export const DIGITISER_CHANNELS = 224;
const MOST_SAMPLES = 1024;
const ATTITUDE_BYTES = 72;
/** Where the waveform records start, by version. */
const RECORDS_AT = { [PACKET_TYPES.event]: [40, 48], [PACKET_TYPES.waveform]: [40, 48, 50] };

export interface WaveformPacket {
  readonly run: number;
  readonly event: number;
  readonly second: number;
  /** The clock at the trigger, at the last second mark and at the one before. */
  readonly ticks: readonly [number, number, number];
  /** Null in version 0, whose trigger word is not documented. */
  readonly triggerWord: number | null;
  /** By channel id. */
  readonly waveforms: (Int16Array | undefined)[];
}

export interface AttitudePacket {
  /** Unix seconds. */
  readonly time: number;
  /** Latitude, longitude, altitude, heading, pitch and roll. */
  readonly values: readonly number[];
}

/** A full event or a single waveform. A string says why it cannot be read. */
export function readWaveformPacket({ type, version, payload }: Packet): WaveformPacket | string {
  const recordsAt = RECORDS_AT[type]?.[version];
  if (recordsAt === undefined) return `its version, ${version}, is later than this Boresight knows`;
  if (payload.length < recordsAt + 4) return 'it is too short to hold a waveform';
  // A copy, which also aligns the samples.
  const { buffer } = payload.slice();
  const view = new DataView(buffer);
  const waveforms: WaveformPacket['waveforms'] = [];
  for (let at = recordsAt; at + 4 <= payload.length;) {
    const [channel, length] = [view.getUint8(at), view.getUint16(at + 2, true)];
    if (length > MOST_SAMPLES || at + 4 + 2 * length > payload.length) return 'a waveform overruns it';
    // Empty slots may leave their channel ids at zero.
    if (length > 0 && channel < DIGITISER_CHANNELS)
      waveforms[channel] ??= new Int16Array(buffer, at + 4, length);
    at += 4 + 2 * length;
  }
  const word = (offset: number) => view.getUint32(offset, true);
  const ticks = [word(12), word(16), word(20)] as const;
  const triggerWord = version > 0 ? word(36) : null;
  return { run: word(0), event: word(4), second: word(8), ticks, triggerWord, waveforms };
}

/** The low 34 bits are seconds, the high 30 nanoseconds. */
function packedTime(view: DataView, offset: number): number {
  const [low, high] = [view.getUint32(offset, true), view.getUint32(offset + 4, true)];
  return low + (high & 3) * 2 ** 32 + (high >>> 2) / 1e9;
}

export function readAttitudePacket({ version, payload }: Packet): AttitudePacket | undefined {
  if (version !== 0 || payload.length < ATTITUDE_BYTES) return undefined;
  const view = viewOf(payload);
  const values = Array.from({ length: 6 }, (_, at) => view.getFloat32(16 + 4 * at, true));
  return { time: packedTime(view, 8) || packedTime(view, 0), values };
}
