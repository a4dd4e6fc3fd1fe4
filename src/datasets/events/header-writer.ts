// The per-event arrays of a store that grows. Each is made when the first event has a value for it.
import type { EventHeader } from '@/api/events/types';
import type { ArrayOptions, ZarrArray, ZarrGroup } from '@/formats/zarr';
import { HEADER_QUANTITIES } from './format';

/** Rows are written in whole chunks of this many, except by a flush. */
export const ROWS_PER_CHUNK = 4096;

export interface HeaderRow {
  readonly header: EventHeader;
  readonly startNs?: Float64Array | undefined;
}

type Cell = number | string | ArrayLike<number>;

interface Column {
  readonly name: string;
  readonly array: Pick<ArrayOptions, 'dtype' | 'attributes'>;
  /** The name and size of a second dimension. */
  readonly inner?: readonly [string, number];
  readonly blank: number | string;
  readonly cell: (row: HeaderRow) => Cell | null | undefined;
}

function quantity(name: string, units: string, cell: Column['cell'], inner?: Column['inner']): Column {
  return { name, array: { dtype: 'float64', attributes: { units } }, blank: NaN, cell, inner };
}

function columnsFor(channels: number): Column[] {
  const quantities = ({ header: { attitude, source } }: HeaderRow) => ({
    ...attitude,
    ...(source?.kind === 'direction' && {
      sourcePhiDeg: source.direction.phiDeg,
      sourceThetaDeg: source.direction.thetaDeg,
    }),
  });
  return [
    { name: 'event', array: { dtype: 'int64' }, blank: 0, cell: ({ header }) => header.event },
    { name: 'run', array: { dtype: 'float64' }, blank: NaN, cell: ({ header }) => header.run },
    { name: 'trigger', array: { dtype: 'string' }, blank: '', cell: ({ header }) => header.trigger },
    quantity('time', 'seconds since 1970-01-01', ({ header }) => header.time),
    ...Object.entries(HEADER_QUANTITIES).map(([field, [name, unit]]) =>
      quantity(
        name,
        unit === 'deg' ? 'degree' : unit,
        (row) => quantities(row)[field as keyof typeof HEADER_QUANTITIES],
      ),
    ),
    quantity(
      'source_position',
      'm',
      ({ header: { source } }) => (source?.kind === 'position' ? source.positionM : null),
      ['xyz', 3],
    ),
    {
      ...quantity('start_time', 'ns', ({ startNs }) => (startNs?.some((ns) => ns !== 0) ? startNs : null), [
        'channel',
        channels,
      ]),
      blank: 0,
    },
  ];
}

export class HeaderWriter {
  readonly #group: ZarrGroup;
  readonly #columns: readonly Column[];
  readonly #arrays = new Map<string, ZarrArray>();
  #written = 0;

  constructor(group: ZarrGroup, channels: number) {
    this.#group = group;
    this.#columns = columnsFor(channels);
  }

  async append(rows: readonly HeaderRow[]): Promise<void> {
    for (const column of this.#columns) {
      const cells = rows.map((row) => column.cell(row) ?? null);
      if (!this.#arrays.has(column.name) && cells.every((cell) => cell === null)) continue;
      const array = this.#arrays.get(column.name) ?? (await this.#create(column));
      await array.append(flatten(column, cells));
    }
    this.#written += rows.length;
  }

  async #create(column: Column): Promise<ZarrArray> {
    const inner = column.inner ? [column.inner] : [];
    const sizes = inner.map(([, size]) => size);
    const array = await this.#group.createArray(column.name, {
      ...column.array,
      shape: [0, ...sizes],
      chunkShape: [column.inner ? ROWS_PER_CHUNK / 16 : ROWS_PER_CHUNK, ...sizes],
      dimensionNames: ['event', ...inner.map(([name]) => name)],
      compressor: 'zstd',
    });
    for (let done = 0; done < this.#written; done += ROWS_PER_CHUNK) {
      await array.append(
        flatten(column, Array<null>(Math.min(ROWS_PER_CHUNK, this.#written - done)).fill(null)),
      );
    }
    this.#arrays.set(column.name, array);
    return array;
  }
}

function flatten({ inner, blank }: Column, cells: readonly (Cell | null)[]): ArrayLike<unknown> {
  if (!inner) return cells.map((cell) => cell ?? blank);
  const values = new Float64Array(cells.length * inner[1]).fill(blank as number);
  cells.forEach((cell, row) => values.set((cell ?? []) as ArrayLike<number>, row * inner[1]));
  return values;
}
