import type { Trace } from '@/api/events/frame';
import type { PlotTheme } from '../plots';
import { significant, type Size } from '../ui';
import { polColours, UNSELECTED } from './channel-states';
import { averaged, outline, type Span } from './traces';
import type { Cell } from './waveform-cells';
import { type Box, boxOf, FOOTER_PX, type ShownTrace, type WaveformScene } from './waveform-scene';

type Context = CanvasRenderingContext2D;

/** Traces stand this much lower in their cells, so that noise does not run through the labels. */
const LABEL_ROOM_PX = 5;

const xIn = (box: Box, [from, to]: Span, x: number) => box.x + (box.width * (x - from)) / (to - from);

/** Dense traces are bars a pixel wide, which a software renderer fills far faster than it strokes a zigzag. */
function paintTrace(
  context: Context,
  box: Box,
  { trace, span, offset }: { trace: Trace; span: Span; offset: number },
  [low, high]: Span,
): void {
  const yIn = (y: number) =>
    box.y + box.height * Math.min(Math.max((high - (y - offset)) / (high - low), 0), 1);
  const { first, step, values } = trace;
  const perColumn = (span[1] - span[0]) / step / box.width;
  if (perColumn < 1.5) {
    context.beginPath();
    let isDown = false;
    outline(trace, span, box.width, (x, y) => {
      const px = xIn(box, span, x);
      const isSeen = Number.isFinite(y) && px >= box.x && px <= box.x + box.width;
      if (isSeen) context[isDown ? 'lineTo' : 'moveTo'](px, yIn(y));
      isDown = isSeen;
    });
    context.stroke();
    return;
  }
  for (let column = 0, start = (span[0] - first) / step; column < box.width; column++, start += perColumn) {
    let [least, most] = [Infinity, -Infinity];
    const end = Math.min(values.length - 1, Math.round(start + perColumn));
    for (let at = Math.max(0, Math.round(start)); at <= end; at++) {
      if (values[at]! < least) least = values[at]!;
      if (values[at]! > most) most = values[at]!;
    }
    if (least <= most) context.fillRect(box.x + column, yIn(most) - 0.4, 1, yIn(least) - yIn(most) + 0.8);
  }
}

function paintCell(
  context: Context,
  scene: WaveformScene,
  cell: Cell,
  box: Box,
  theme: PlotTheme,
  colourOf: (channel: number) => string,
): void {
  const shown = cell.channels.map((channel) => scene.traces.get(channel)!);
  const isSummed = shown.some((entry) => entry.isSummed);
  context.fillStyle = isSummed ? theme.accent : theme.muted;
  context.globalAlpha = isSummed ? 0.13 : 0.06;
  context.fillRect(box.x, box.y, box.width, box.height);
  const isMapped = ({ trace }: ShownTrace) =>
    scene.frame.channels[trace.channel]!.pol === scene.frame.results[0].pol;
  for (const entry of shown.sort((a, b) => Number(isMapped(a)) - Number(isMapped(b)))) {
    context.globalAlpha = entry.fault === null && (isMapped(entry) || shown.length === 1) ? 0.95 : 0.45;
    context.fillStyle = context.strokeStyle =
      entry.fault === null ? colourOf(entry.trace.channel) : theme.muted;
    paintTrace(
      context,
      { ...box, y: box.y + LABEL_ROOM_PX, height: box.height - LABEL_ROOM_PX },
      scene.frame.domain === 'time' ? entry : { ...entry, trace: averaged(entry.trace, box.width) },
      scene.range,
    );
  }
  context.globalAlpha = 1;
  context.fillStyle = isSummed ? theme.text : theme.muted;
  context.textAlign = 'left';
  context.fillText(cell.label, box.x + 2, box.y + 9, box.width - 4);

  const { span, arrivalNs } = shown.find((entry) => entry.isSummed) ?? {
    span: [0, 1] as const,
    arrivalNs: null,
  };
  if (arrivalNs !== null && arrivalNs >= span[0] && arrivalNs <= span[1]) {
    const [x, y] = [xIn(box, span, arrivalNs), box.y + box.height];
    context.fill(new Path2D(`M${x - 3} ${y} h6 l-3 -4 z`));
  }
  const faulty = shown.filter(({ fault }) => fault !== null && fault !== UNSELECTED);
  if (faulty.length === 0) return;
  const words = faulty.map(
    ({ trace, fault }) =>
      `${shown.length > 1 ? (scene.frame.channels[trace.channel]!.pol ?? '') : ''} ${fault!}`,
  );
  context.fillStyle = context.strokeStyle = theme.danger;
  context.strokeRect(box.x + 0.5, box.y + 0.5, box.width - 1, box.height - 1);
  context.textAlign = 'right';
  context.fillText(words.join(), box.x + box.width - 3, box.y + box.height - 3, box.width - 6);
}

function scalesInWords({ frame, traces, range }: WaveformScene, unit: string): string {
  const [first] = traces.values();
  if (!first) return '';
  const width = significant(first.span[1] - first.span[0], 3);
  return frame.domain === 'frequency'
    ? `Each 0 to ${width} MHz, ${significant(range[0])} to ${significant(range[1])} dB ${unit}²/MHz`
    : `Each ${width} ns, ±${significant(range[1], 3)} ${unit}`;
}

function paintKey(context: Context, scene: WaveformScene, unit: string, size: Size, theme: PlotTheme): void {
  const { channels } = scene.frame;
  const shown = [...scene.traces.values()];
  const pols = [...new Set(shown.map(({ trace }) => channels[trace.channel]!.pol))].filter(
    (pol) => pol !== null,
  );
  const entries = [
    [scalesInWords(scene, unit), theme.muted],
    ...pols.map((pol) => [`— ${pol}`, polColours(channels, theme)(pol)]),
    [shown.some(({ isSummed }) => isSummed) ? 'Shaded: in the sum' : '', theme.muted],
    [
      shown.some(({ isSummed, arrivalNs }) => isSummed && arrivalNs !== null) ? '▴ expected arrival' : '',
      theme.muted,
    ],
  ] as const;
  context.font = `11px ${theme.font}`;
  context.textAlign = 'left';
  let x = 8;
  for (const [text, colour] of entries) {
    context.fillStyle = colour;
    context.fillText(text, x, size.height - FOOTER_PX + 10);
    x += context.measureText(text).width + 14;
  }
}

export function paintWaveforms(
  context: Context,
  scene: WaveformScene,
  unit: string,
  size: Size,
  theme: PlotTheme,
): void {
  const { channels } = scene.frame;
  const colourOfPol = polColours(channels, theme);
  context.font = `9px ${theme.font}`;
  for (const cell of scene.cells) {
    paintCell(context, scene, cell, boxOf(scene, cell, size), theme, (channel) =>
      colourOfPol(channels[channel]!.pol),
    );
  }
  paintKey(context, scene, unit, size, theme);
}

/** What moves with the pointer: the picked antennas, and a time at the origin as each channel records it. */
export function paintSelection(
  context: Context,
  scene: WaveformScene,
  picked: readonly number[],
  cursorNs: number | null,
  size: Size,
  theme: PlotTheme,
): void {
  const lagsNs = scene.frame.beam.value?.lagsNs;
  context.fillStyle = context.strokeStyle = theme.highlight;
  context.lineWidth = 2;
  for (const cell of scene.cells) {
    const box = boxOf(scene, cell, size);
    if (cell.channels.some((channel) => picked.includes(channel)))
      context.strokeRect(box.x, box.y, box.width, box.height);
    if (cursorNs === null || scene.frame.domain !== 'time') continue;
    const { span, trace } = scene.traces.get(cell.channels[0]!)!;
    const atNs = cursorNs + (lagsNs?.[trace.channel] ?? 0);
    if (atNs >= span[0] && atNs <= span[1]) context.fillRect(xIn(box, span, atNs), box.y, 1, box.height);
  }
}
