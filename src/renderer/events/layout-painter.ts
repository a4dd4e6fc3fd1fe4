import type { EventFrame } from '@/api/events/frame';
import type { Vector } from '@/api/events/types';
import { unitVector } from '@/science/geometry/vectors';
import type { PlotTheme, Point } from '../plots';
import { significant, type Size } from '../ui';
import { faultsOf, summedChannels, UNSELECTED } from './channel-states';

type Axis = 0 | 1 | 2;

const PADDING_PX = 17;
/** More pairs than this are drawn only for a picked direction, since they hide the antennas. */
const MOST_PAIRS_ALWAYS_DRAWN = 70;

/** One of the two views, at one scale across and up. */
export interface Projection {
  readonly title: string;
  readonly axes: readonly [Axis, Axis];
  readonly box: Size & { readonly x: number; readonly y: number };
  readonly pxPerM: number;
  readonly toPixels: (positionM: Vector) => Point;
}

/** From above, and from the side that shows more of the array. They stack if the panel is tall. */
export function projectionsOf(positions: readonly Vector[], { width, height }: Size): Projection[] {
  const extents = [0, 1, 2].map((axis) => {
    const along = Float64Array.from(positions, (position) => position[axis]!).sort();
    return { middleM: (along[0]! + along.at(-1)!) / 2, lengthM: along.at(-1)! - along[0]! };
  });
  const across = extents[1]!.lengthM > 1.05 * extents[0]!.lengthM ? 1 : 0;
  const views = [
    { title: 'From above', axes: [0, 1] },
    { title: 'From the side', axes: [across, 2] },
  ] as const;
  return views.map(({ title, axes }, at) => {
    const box =
      height > width
        ? { x: 0, y: (at * height) / 2, width, height: height / 2 }
        : { x: (at * width) / 2, y: 0, width: width / 2, height };
    const [right, up] = [extents[axes[0]]!, extents[axes[1]]!];
    const fitting = Math.min(
      (box.width - 2 * PADDING_PX) / right.lengthM,
      (box.height - 3 * PADDING_PX) / up.lengthM,
    );
    const pxPerM = Number.isFinite(fitting) && fitting > 0 ? fitting : 1;
    const toPixels = (positionM: Vector): Point => [
      box.x + box.width / 2 + pxPerM * (positionM[axes[0]] - right.middleM),
      box.y + box.height / 2 - pxPerM * (positionM[axes[1]] - up.middleM),
    ];
    return { title, axes, box, pxPerM, toPixels };
  });
}

function paintLegend(
  context: CanvasRenderingContext2D,
  { title, axes, box, pxPerM }: Projection,
  theme: PlotTheme,
): void {
  const decade = 10 ** Math.floor(Math.log10(box.width / 3 / pxPerM));
  const barM = decade * [5, 2, 1].find((factor) => factor * decade * pxPerM <= box.width / 3)!;
  const [right, bottom] = [box.x + box.width - 8, box.y + box.height - 6];
  context.fillStyle = theme.muted;
  context.textAlign = 'left';
  context.fillText(title, box.x + 8, box.y + 14);
  context.fillText(`${'xyz'.charAt(axes[0])} →  ${'xyz'.charAt(axes[1])} ↑`, box.x + 8, bottom);
  context.fillRect(right - barM * pxPerM, bottom + 1, barM * pxPerM, 1);
  context.textAlign = 'right';
  context.fillText(`${significant(barM)} m`, right, bottom - 2);
}

/** From the middle of the view towards the source, foreshortened as the view sees it. */
function paintArrow(context: CanvasRenderingContext2D, { axes, box }: Projection, towards: Vector): void {
  const lengthPx = Math.min(box.width, box.height) / 2 - 4;
  const [dx, dy] = [lengthPx * towards[axes[0]], -lengthPx * towards[axes[1]]];
  context.save();
  context.translate(box.x + box.width / 2, box.y + box.height / 2);
  context.rotate(Math.atan2(dy, dx));
  const tip = Math.max(Math.hypot(dx, dy), 7);
  context.fill(new Path2D(`M0 -0.7H${tip - 7}V-3.5L${tip} 0L${tip - 7} 3.5V0.7H0z`));
  context.restore();
}

function paintPairs(
  context: CanvasRenderingContext2D,
  points: readonly Point[],
  pairs: readonly (readonly number[])[],
): void {
  for (const [a, b] of pairs) {
    context.beginPath();
    context.moveTo(...points[a!]!);
    context.lineTo(...points[b!]!);
    context.stroke();
  }
}

export interface LayoutScene {
  readonly frame: EventFrame;
  /** The channels drawn, by index. */
  readonly shown: readonly number[];
  readonly picked: readonly number[];
  readonly isDirectionPicked: boolean;
}

export function paintLayout(
  context: CanvasRenderingContext2D,
  scene: LayoutScene,
  size: Size,
  theme: PlotTheme,
): void {
  const { frame, shown, picked } = scene;
  const [faults, summed, beam] = [faultsOf(frame), summedChannels(frame), frame.beam.value];
  const pairs =
    beam && (scene.isDirectionPicked || beam.pairs.length <= MOST_PAIRS_ALWAYS_DRAWN) ? beam.pairs : [];
  const radiusPx = Math.max(2.2, Math.min(size.width, size.height) / (shown.length > 40 ? 110 : 65));
  const isFaulty = (channel: number) => faults.has(channel) && faults.get(channel) !== UNSELECTED;
  const rank = (channel: number) => Number(summed.has(channel)) + 2 * Number(isFaulty(channel));
  context.font = `10.5px ${theme.font}`;
  for (const projection of projectionsOf(
    shown.map((channel) => frame.channels[channel]!.positionM),
    size,
  )) {
    const points = frame.channels.map(({ positionM }) => projection.toPixels(positionM));
    paintLegend(context, projection, theme);
    Object.assign(context, {
      strokeStyle: theme.accent,
      lineWidth: 1,
      globalAlpha: pairs.length > 30 ? 0.1 : 0.3,
    });
    paintPairs(context, points, pairs);
    context.globalAlpha = 1;
    for (const channel of [...shown].sort((a, b) => rank(a) - rank(b))) {
      const [x, y] = points[channel]!;
      context.beginPath();
      context.arc(x, y, summed.has(channel) ? radiusPx : 0.75 * radiusPx, 0, 2 * Math.PI);
      Object.assign(context, {
        fillStyle: theme.accent,
        strokeStyle: isFaulty(channel) ? theme.danger : theme.muted,
      });
      if (isFaulty(channel)) context.stroke(new Path2D(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`));
      else context[summed.has(channel) ? 'fill' : 'stroke']();
    }
    context.fillStyle = theme.text;
    if (beam) paintArrow(context, projection, unitVector(beam.direction));
    Object.assign(context, { strokeStyle: theme.highlight, lineWidth: 2 });
    if (picked.length === 2) paintPairs(context, points, [picked]);
    for (const channel of picked) {
      context.beginPath();
      context.arc(...points[channel]!, radiusPx + 2.5, 0, 2 * Math.PI);
      context.stroke();
    }
  }
}
