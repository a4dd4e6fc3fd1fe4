import { z } from 'zod';
import { option, type OptionValues } from '../options';
import { readNumber, value, type ValueType } from '../values';
import { readTime } from './time';

/** Names one event. The run is needed only where several runs share the event number. */
export interface EventId {
  readonly run?: number | null | undefined;
  readonly event: number;
}

export function formatEventId({ run, event }: EventId): string {
  return run === undefined || run === null ? String(event) : `${run}/${event}`;
}

const idPart = z.number('must be written as ID or RUN/ID');

/** `--event ID` or `--event RUN/ID`. */
export const eventIdValue: ValueType<EventId> = {
  schema: z.object({ run: idPart.nullish(), event: idPart }),
  control: 'text',
  placeholder: '[RUN/]ID',
  read(text) {
    const [first = NaN, second, ...rest] = text.split('/').map(readNumber);
    if (second === undefined) return { event: first };
    return { run: first, event: rest.length > 0 ? NaN : second };
  },
  write: formatEventId,
};

type Span = ValueType<readonly [number, number]>;

const numberSpan = value.range({}, 'FIRST:LAST');
const eventSpan: Span = {
  ...numberSpan,
  read: (text) => numberSpan.read(text.includes(':') ? text : `${text}:${text}`),
};

/** ISO times hold colons of their own, so the separator is the colon with a time on either side. */
const timeSpan: Span = {
  ...value.range(),
  read(text) {
    const halves = [...text.slice(0, 200).matchAll(/:/g)].map(({ index }) => [
      readTime(text.slice(0, index)),
      readTime(text.slice(index + 1)),
    ]);
    return halves.find((ends) => ends.every(Number.isFinite));
  },
};

const FRACTION = { min: 0, max: 1 };

export const channelOptions = {
  pol: option(value.text('POL'), {
    label: 'Polarisation',
    help: 'Use only the channels of this polarisation.',
    otherwise: 'each in turn',
  }),
  channels: option(value.list(value.text('LABEL')), {
    help: 'Use only the channels with these labels.',
    otherwise: 'all',
  }),
  excludeChannels: option(value.list(value.text('LABEL')), {
    help: 'Leave out the channels with these labels.',
  }),
};

export const eventOptions = {
  events: option(eventSpan, { help: 'Use only the event numbers in this range, both ends included.' }),
  eventList: option(value.path('read', 'CSV'), {
    help: 'Use only the events in this table, which has a column "event" and may have a column "run".',
  }),
  trigger: option(value.list(value.text('NAME')), { help: 'Use only events with one of these triggers.' }),
  time: option(timeSpan, {
    help: 'Use only events between these times, each in Unix seconds or as 2025-12-19T10:30:00 (UTC).',
  }),
  subsecond: option(value.numbers('A:B', [FRACTION, FRACTION]), {
    unit: 's',
    help: 'Use only events in this part of their second, as for a pulser locked to GPS. 0.99:0.01 wraps.',
  }),
};

export const directionValue = value.numbers('PHI,THETA', [
  { min: -360, max: 360 },
  { min: 0, max: 180 },
]);

export const sourceOptions = {
  sourceDirection: option(directionValue, {
    unit: '°',
    help: 'The direction towards a known distant source, in the frame of the array.',
  }),
  sourcePosition: option(value.numbers('X,Y,Z', [{}, {}, {}]), {
    unit: 'm',
    help: 'The position of a known source, in the frame of the array.',
  }),
  sourceGeodetic: option(value.numbers('LAT,LON,ALT', [{ min: -90, max: 90 }, { min: -360, max: 360 }, {}]), {
    unit: '°, m',
    help: 'The WGS84 place of a known source. The events must have attitude.',
  }),
  sources: option(value.path('read', 'CSV'), {
    help: 'A table of known sources, by run, event or time range.',
  }),
  headingOffset: option(value.number({ min: -360, max: 360 }), {
    default: 0,
    unit: '°',
    help: 'The phi of the axis whose compass bearing the recorded heading gives.',
  }),
};

export type ChannelOptions = OptionValues<typeof channelOptions>;
export type EventOptions = OptionValues<typeof eventOptions>;
export type SourceOptions = OptionValues<typeof sourceOptions>;
