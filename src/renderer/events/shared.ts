import { create } from 'zustand';
import type { EventFrame } from '@/api/events/frame';
import { formatEventId } from '@/api/events/selection-options';
import { formatUtc } from '@/api/events/time';
import type { Problem } from '@/api/problem';
import { baseName } from '../files';

/** What every panel of an event is given. */
export interface EventPanelProps {
  readonly frame: EventFrame | undefined;
  /** Why there is no frame at all. */
  readonly problem: Problem | undefined;
  readonly retry: () => void;
  readonly unit: string;
}

/** The picked channels, by index: one antenna, or a pair. */
export interface Picking {
  readonly picked: readonly number[];
  /** With `asSecond`, the channel completes a pair. */
  readonly pick: (channel: number, asSecond: boolean) => void;
}

/** The time under the pointer, as at the origin. It lives outside React's tree so that few panels follow it. */
export const useTimeCursor = create<{ readonly ns: number | null }>(() => ({ ns: null }));

/** Names an export, and records in it the event and the settings. */
export function exportDetails({ frame }: EventPanelProps, subject: string) {
  if (!frame) return {};
  const { path, header, settings, results } = frame;
  const id = formatEventId(header);
  const when = header.time === null ? '' : `, ${formatUtc(header.time)} UTC`;
  const mapped = results[0].pol === null ? '' : `, mapped in ${results[0].pol}`;
  return {
    exportName: `${baseName(path).replace(/\.zarr$/, '')}-${id.replace('/', '-')}-${subject}`,
    caption: `${baseName(path)}, event ${id}${when}${mapped}. ${settings}`,
  };
}

export const commentsOf = ({ caption }: { readonly caption?: string }) =>
  caption === undefined ? [] : [caption];
