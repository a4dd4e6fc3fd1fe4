// What the grid of waveforms shows, apart from how it is painted.
import type { ChannelTrace, EventFrame } from '@/api/events/frame';
import type { Size } from '../ui';
import { faultsOf, summedChannels } from './channel-states';
import { extentOf, type Span, spanOf } from './traces';
import { type Cell, type CellPlan, planCells } from './waveform-cells';

/** The samples before and after the expected arrival in the view of the pulse. */
const PULSE_SAMPLES = [40, 88] as const;
const DECIBELS_SHOWN = 50;
const MARGIN_PX = 4;
export const FOOTER_PX = 18;

export interface ShownTrace {
  readonly trace: ChannelTrace;
  readonly span: Span;
  /** Taken off the values: a recorded channel's pedestal. */
  readonly offset: number;
  /** When a pulse from the beam's direction is due in this channel. */
  readonly arrivalNs: number | null;
  /** Why it is left out, in a word. */
  readonly fault: string | null;
  readonly isSummed: boolean;
}

export interface WaveformScene extends CellPlan {
  readonly frame: EventFrame;
  readonly traces: ReadonlyMap<number, ShownTrace>;
  /** One scale for every channel. */
  readonly range: Span;
}

/** When the pulse of the strongest coherent sum is due in a channel's record. Null without a sum. */
export function recordedArrivalNs({ beam: { value: beam } }: EventFrame, channel: number): number | null {
  if (!beam?.sums.length) return null;
  const strongest = beam.sums.reduce((best, sum) => ((best.snr ?? 0) > (sum.snr ?? 0) ? best : sum));
  return strongest.peakTimeNs + beam.lagsNs[channel]!;
}

export const pulseSpan = (arrivalNs: number, stepNs: number): Span => [
  arrivalNs - PULSE_SAMPLES[0] * stepNs,
  arrivalNs + PULSE_SAMPLES[1] * stepNs,
];

function meanOf({ values }: ChannelTrace): number {
  let [sum, count] = [0, 0];
  for (let at = 0; at < values.length; at += 4) {
    if (!Number.isFinite(values[at])) continue;
    sum += values[at]!;
    count++;
  }
  return count > 0 ? sum / count : 0;
}

/** Channels that are left out may be wild, so they set the scale only when there are no others. */
function commonRange(shown: readonly ShownTrace[], isSpectrum: boolean): Span {
  const sound = shown.filter(({ fault }) => fault === null);
  const highest = (sound.length > 0 ? sound : shown)
    .map(({ trace, span, offset }) => {
      const [low, high] = extentOf(trace, span);
      return isSpectrum ? high : Math.max(high - offset, offset - low);
    })
    .filter(Number.isFinite)
    .reduce((most, level) => Math.max(most, level), -Infinity);
  if (!isSpectrum) return highest > 0 ? [-highest, highest] : [-1, 1];
  const top = Number.isFinite(highest) ? 5 * Math.ceil(highest / 5) + 5 : 0;
  return [top - DECIBELS_SHOWN, top];
}

export function waveformScene(
  frame: EventFrame,
  traces: readonly ChannelTrace[],
  aroundPulse: boolean,
): WaveformScene {
  const [faults, summed, isSpectrum] = [faultsOf(frame), summedChannels(frame), frame.domain === 'frequency'];
  const shown = traces.map((trace): ShownTrace => {
    const arrivalNs = isSpectrum ? null : recordedArrivalNs(frame, trace.channel);
    const span = aroundPulse && arrivalNs !== null ? pulseSpan(arrivalNs, trace.step) : spanOf(trace);
    const [fault, isSummed] = [faults.get(trace.channel) ?? null, summed.has(trace.channel)];
    return { trace, span, offset: isSpectrum ? 0 : meanOf(trace), arrivalNs, fault, isSummed };
  });
  return {
    ...planCells(
      frame.channels,
      traces.map(({ channel }) => channel),
    ),
    frame,
    traces: new Map(shown.map((entry) => [entry.trace.channel, entry])),
    range: commonRange(shown, isSpectrum),
  };
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

export function boxOf({ columns, rows }: CellPlan, { column, row }: Cell, size: Size): Box {
  const edge = (at: number, count: number, lengthPx: number) =>
    MARGIN_PX + Math.round((at * (lengthPx - 2 * MARGIN_PX)) / count);
  const [x, y] = [edge(column, columns, size.width), edge(row, rows, size.height - FOOTER_PX)];
  const [right, bottom] = [
    edge(column + 1, columns, size.width),
    edge(row + 1, rows, size.height - FOOTER_PX),
  ];
  return { x, y, width: right - x - 2, height: bottom - y - 2 };
}

/** The cell under a point, its first channel, and that channel's time or frequency there. */
export function pointedAt(scene: WaveformScene, [x, y]: readonly [number, number], size: Size) {
  for (const cell of scene.cells) {
    const box = boxOf(scene, cell, size);
    if (x < box.x || x > box.x + box.width + 2 || y < box.y || y > box.y + box.height + 2) continue;
    const [from, to] = scene.traces.get(cell.channels[0]!)!.span;
    return { cell, along: from + ((to - from) * (x - box.x)) / box.width };
  }
  return undefined;
}
