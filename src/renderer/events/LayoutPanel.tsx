import { Ban } from 'lucide-react';
import { useCallback, useMemo, useState } from 'react';
import { toCsv } from '@/api/csv';
import type { EventFrame } from '@/api/events/frame';
import { CanvasPlot, type PlotTheme, type Point } from '../plots';
import { fixed, IconButton, Panel, type Size } from '../ui';
import { useShortcuts } from '../workspace';
import { faultsOf, mappedChannels } from './channel-states';
import { type LayoutScene, paintLayout, projectionsOf } from './layout-painter';
import { commentsOf, type EventPanelProps, exportDetails, type Picking } from './shared';
import type { Settings } from './useSettings';

const PICKING_REACH_PX = 10;
/** Antennas nearer than this on the screen lie on one another. */
const SAME_SPOT_PX = 1.5;

/** The channels at the spot nearest a point: a string, seen from above, is all at one. */
function channelsAt({ frame, shown }: LayoutScene, [x, y]: Point, size: Size): number[] {
  const positions = shown.map((channel) => frame.channels[channel]!.positionM);
  const distances = projectionsOf(positions, size).flatMap(({ toPixels }) =>
    positions
      .map(toPixels)
      .map((point, at) => ({ channel: shown[at]!, px: Math.hypot(point[0] - x, point[1] - y) })),
  );
  const [nearest] = distances.sort((a, b) => a.px - b.px);
  if (!nearest || nearest.px > PICKING_REACH_PX) return [];
  return distances.filter(({ px }) => px < nearest.px + SAME_SPOT_PX).map(({ channel }) => channel);
}

function layoutCsv(frame: EventFrame, comments: readonly string[]): string {
  const faults = faultsOf(frame);
  const rows = frame.channels.map(({ label, antenna, pol, positionM, delayNs }, index) => [
    label,
    antenna,
    pol,
    ...positionM,
    delayNs,
    faults.get(index),
  ]);
  return toCsv(
    ['channel', 'antenna', 'pol', 'x_m', 'y_m', 'z_m', 'cable_delay_ns', 'left_out'],
    rows,
    comments,
  );
}

function ExcludeButton({ label, settings }: { readonly label: string; readonly settings: Settings }) {
  const excluded = settings.options.excludeChannels ?? [];
  const others = excluded.filter((other) => other.toLowerCase() !== label.toLowerCase());
  const isExcluded = others.length < excluded.length;
  function toggle() {
    const next = isExcluded ? others : [...excluded, label];
    settings.setOptions({ ...settings.options, excludeChannels: next.length > 0 ? next : undefined });
  }
  useShortcuts('Event panels', [
    { keys: ['e'], does: 'Exclude the picked channel, or take it back', run: toggle },
  ]);
  return <IconButton icon={Ban} label={`Exclude ${label}`} pressed={isExcluded} onClick={toggle} />;
}

export function LayoutPanel(
  props: EventPanelProps & Picking & { readonly isDirectionPicked: boolean; readonly settings: Settings },
) {
  const { frame, picked, pick, isDirectionPicked } = props;
  const [pointed, setPointed] = useState<number>();
  const scene = useMemo((): LayoutScene | undefined => {
    if (!frame) return undefined;
    return { frame, shown: [...new Set([...mappedChannels(frame), ...picked])], picked, isDirectionPicked };
  }, [frame, picked, isDirectionPicked]);
  const draw = useCallback(
    (context: CanvasRenderingContext2D, size: Size, theme: PlotTheme) =>
      scene && paintLayout(context, scene, size, theme),
    [scene],
  );

  function pickAt(point: Point, size: Size, { shiftKey }: { readonly shiftKey: boolean }) {
    const here = channelsAt(scene!, point, size);
    // Clicking again moves on to the next antenna at the same spot.
    const next = here[(here.indexOf(picked.at(shiftKey ? -1 : 0) ?? -1) + 1) % here.length];
    if (next !== undefined) pick(next, shiftKey);
  }

  const first = frame?.channels[picked[0] ?? -1];
  const named = frame?.channels[pointed ?? picked[0] ?? -1];
  const details = exportDetails(props, 'antennas');
  return (
    <Panel
      area="layout"
      title="Antennas"
      subtitle={
        named && `${named.label}  (${named.positionM.map((metres) => fixed(metres, 1)).join(', ')}) m`
      }
      actions={first && <ExcludeButton label={first.label} settings={props.settings} />}
      {...details}
      csv={frame && (() => layoutCsv(frame, commentsOf(details)))}
    >
      {scene && (
        <CanvasPlot
          label="The antennas from above and from the side"
          draw={draw}
          onPick={pickAt}
          onHover={(point, size) => setPointed(point && channelsAt(scene, point, size)[0])}
        />
      )}
    </Panel>
  );
}
