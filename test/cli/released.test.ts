// Programs rely on these names. Add to the list with each release, and never remove from it.
import { expect, it } from 'vitest';
import { findMethod } from '@/api/methods';
import { flagOf } from '@/api/options';
import * as library from '@/library/zarr';
import released from '../fixtures/released-names.json';

const commands = Object.values(import.meta.glob('../../src/cli/commands/**/*.ts', { eager: true })).flatMap(
  ({ command }) => command ?? [],
);
const words = (text) => text.split(' ').filter(Boolean);

it.each(Object.entries(released.commands))('keeps the command %s and its flags', (name, flags) => {
  const { options } = commands.find((command) => command.name === name);
  expect(Object.keys(options).map(flagOf)).toEqual(expect.arrayContaining(words(flags)));
});

it("keeps the service's methods", async () => {
  const missing = [];
  for (const name of words(released.methods)) if (!(await findMethod(name))) missing.push(name);
  expect(missing).toEqual([]);
});

it("keeps the library's exports", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(words(released.library)));
});
