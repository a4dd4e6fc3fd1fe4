// Random writes, resizes, appends and selections, against a map from index to value.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createArray, MemoryStore, openArray } from '@/library/zarr';
import { count } from './stores';

const FILL = 7;
const ELEMENTS = {
  int16: (n) => [n],
  int64: (n) => [2n ** 60n + BigInt(n)],
  complex64: (n) => [n, -n - 1],
  string: (n) => [`é${n}`],
};

const cartesian = (lists) =>
  lists.reduce((all, list) => all.flatMap((head) => list.map((item) => [...head, item])), [[]]);

/** Python's slicing, by walking. */
function sliced(length, { start, stop, step }) {
  const order = step > 0 ? count(length) : count(length).reverse();
  const side = (index, limit) => Math.sign(step) * (index - (limit < 0 ? limit + length : limit));
  const within = order.filter(
    (index) => (start === null || side(index, start) >= 0) && (stop === null || side(index, stop) < 0),
  );
  return within.filter((_, at) => at % Math.abs(step) === 0);
}

/** A selector that fits a length, and the indices that it should give. */
function selectorFor(length, { kind, numbers, limits }) {
  const list = numbers.map((number) => (number % (2 * length)) - length);
  const positive = (index) => (index < 0 ? index + length : index);
  if (kind === 'slice' || length === 0) return [limits, sliced(length, limits)];
  if (kind === 'index') return [list[0], [positive(list[0])]];
  if (kind === 'list') return [list, list.map(positive)];
  const mask = count(length).map((index) => numbers[index % numbers.length] % 2 === 0);
  return kind === 'mask' ? [mask, count(length).filter((index) => mask[index])] : [null, count(length)];
}

const three = (item) => fc.array(item, { minLength: 3, maxLength: 3 });
const limit = fc.option(fc.integer({ min: -9, max: 9 }), { freq: 2 });
const selectors = three(
  fc.record({
    kind: fc.constantFrom('all', 'all', 'index', 'slice', 'list', 'mask'),
    numbers: fc.array(fc.nat(99), { minLength: 1, maxLength: 5 }),
    limits: fc.record({ start: limit, stop: limit, step: fc.constantFrom(1, 1, 2, 3, -1, -2) }),
  }),
);
const steps = fc.array(
  fc.record({
    does: fc.constantFrom('write', 'write', 'fill', 'points', 'read', 'resize', 'append'),
    selectors,
    sizes: three(fc.nat(6)),
    skipEmptyChunks: fc.boolean(),
  }),
  { minLength: 6, maxLength: 14 },
);
const layouts = fc.record({
  rank: fc.constantFrom(0, 1, 2, 2, 3, 3),
  shape: three(fc.integer({ min: 1, max: 7 })),
  chunks: three(fc.integer({ min: 1, max: 4 })),
  perShard: fc.option(three(fc.integer({ min: 1, max: 3 })), { freq: 2 }),
  format: fc.constantFrom(2, 3),
  dtype: fc.constantFrom(...Object.keys(ELEMENTS)),
  order: fc.constantFrom('C', 'F'),
  compressor: fc.constantFrom('none', 'none', 'gzip', 'lz4'),
});

async function play({ rank, chunks, perShard, ...layout }, moves) {
  const [store, model, element] = [new MemoryStore(), new Map(), ELEMENTS[layout.dtype]];
  let [shape, next] = [layout.shape.slice(0, rank), 10];
  const chunkShape = chunks.slice(0, rank);
  const shardShape =
    layout.format === 3 && perShard ? chunkShape.map((size, axis) => size * perShard[axis]) : undefined;
  const array = await createArray(store, {
    ...layout,
    shape,
    chunkShape,
    shardShape,
    fillValue: element(FILL),
  });
  const expected = (points) => points.flatMap((point) => element(model.get(point.join()) ?? FILL));
  const assign = (points, value?) =>
    points.flatMap((point) => element(model.set(point.join(), value ?? next++).get(point.join())));
  for (const { does, selectors: drawn, sizes, skipEmptyChunks } of moves) {
    const chosen = shape.map((length, axis) => selectorFor(length, drawn[axis]));
    const [selection, points] = [
      chosen.map(([selector]) => selector),
      cartesian(chosen.map(([, indices]) => indices)),
    ];
    if (does === 'write' || does === 'fill')
      await array.write(selection, assign(points, does === 'fill' ? FILL : undefined), { skipEmptyChunks });
    if (does === 'points') await array.writePoints(points.reverse(), assign(points));
    if (does === 'points') expect([...(await array.readPoints(points)).data]).toEqual(expected(points));
    if (does === 'read') {
      const read = await array.read(selection);
      expect(read.shape).toEqual(
        chosen.filter(([selector]) => typeof selector !== 'number').map(([, { length }]) => length),
      );
      expect([...read.data]).toEqual(expected(points));
    }
    if (does === 'resize') {
      await array.resize((shape = sizes.slice(0, rank)));
      for (const key of model.keys())
        if (key.split(',').some((index, axis) => index >= shape[axis])) model.delete(key);
    }
    if (does === 'append' && rank > 0 && !shape.includes(0)) {
      const along = sizes[0] % rank;
      await array.append(
        assign(
          cartesian(shape.map((length, axis) => (axis === along ? count(sizes[1], length) : count(length)))),
        ),
        along,
      );
      shape = shape.with(along, shape[along] + sizes[1]);
    }
  }
  const whole = await (await openArray(store)).read();
  expect({ shape: whole.shape, values: [...whole.data] }).toEqual({
    shape,
    values: expected(cartesian(shape.map((length) => count(length)))),
  });
}

it('agrees with a plain model, whatever the layout', () =>
  fc.assert(fc.asyncProperty(layouts, steps, play), { numRuns: 400 }));
