import { readOptions } from '@/api/zarr/options';
import type { ReadHead } from '@/api/zarr/types';
import { defineCommand } from '../../command';
import { formatTable, printText, toJson } from '../../output';

/** As many values as people read in a terminal. */
const MOST_PRINTED = 1000;
const MOST_COLUMNS = 16;

const opening = (head: ReadHead) => `${toJson(head).slice(0, -1)},"values":[`;

/** A row for each place in the leading dimensions; the last dimension runs across if it is short. */
function formatValues({ shape, dimensions, dtype }: ReadHead, items: readonly unknown[]): string {
  const cells = items.slice(0, MOST_PRINTED).map((item) => (typeof item === 'string' ? item : toJson(item)));
  const runsAcross = shape.length > 1 && shape.at(-1)! <= MOST_COLUMNS;
  const [down, width] = runsAcross ? [shape.slice(0, -1), shape.at(-1)!] : [shape, 1];
  const size = (sizes: readonly number[]) => sizes.reduce((all, length) => all * length, 1);
  const rows = Array.from({ length: Math.floor(cells.length / width) }, (_, row) => row);
  const table = formatTable(rows, [
    ...down.map((length, axis) => ({
      title: dimensions[axis]!,
      cell: (row: number) => String(Math.floor(row / size(down.slice(axis + 1))) % length),
    })),
    ...Array.from({ length: width }, (_, at) => ({
      title: runsAcross ? `${dimensions.at(-1)!} ${at}` : 'value',
      cell: (row: number) => cells[row * width + at]!,
    })),
  ]);
  const more = size(shape) - rows.length * width;
  const heading = `${dtype} (${dimensions.map((name, axis) => `${name}: ${shape[axis]!}`).join(', ')})`;
  return [
    heading,
    table,
    ...(more > 0 ? [`... and ${more} more. Select less, or use --json or --out for all.`] : []),
  ].join('\n');
}

export const command = defineCommand({
  name: 'zarr read',
  usage: '<store> [node]',
  summary: "Print an array's values, selected by index or by label.",
  options: readOptions,
  async run({ args: [path, node], options, json, call, print }) {
    const request = { path: path!, node, ...options };
    if (options.out !== undefined) {
      const result = await call('zarr.read', request);
      print({ ...result, out: options.out }, () => `Wrote ${options.out!}.`);
      return;
    }
    if (!json) {
      const parts: string[] = [];
      const head = await call('zarr.read', { ...request, first: MOST_PRINTED }, ({ values }) =>
        parts.push(values),
      );
      printText(formatValues(head, JSON.parse(`[${parts.join()}]`) as unknown[]));
      return;
    }
    let sent = 0;
    const { absent, ...head } = await call('zarr.read', request, (chunk) =>
      process.stdout.write((sent++ > 0 ? ',' : opening(chunk.head)) + chunk.values),
    );
    process.stdout.write(`${sent > 0 ? '' : opening(head)}],"absent":${absent}}\n`);
  },
});
