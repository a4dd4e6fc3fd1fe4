import type { locitMethods } from '@/api/locit/methods';
import { isAnySolved, labelOf } from '@/api/locit/rows';
import type { Positions } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import { defaultName } from '@/datasets/astrohack/default-name';
import { antennaChooser } from '@/datasets/locit/selection';
import type { Context, Handlers } from '../handler';
import { prepareExports } from './exports';
import { fitPositions } from './fit';
import { inputKind, loadGains, summaryOf } from './input';
import { writeGains, writePositions } from './stores';

/** Loaded only for a `.position.zarr`, so that a fit's main thread needs none of the stores' code. */
const stored = () => import('./stored');

function warnOfSolutions({ solutions }: Positions, { warn }: Context): void {
  for (const solution of solutions) {
    if (!solution.fit) warn(`${labelOf(solution)} has no solution. ${solution.reason}`);
    else if (solution.fit.warning) warn(`${labelOf(solution)}: ${solution.fit.warning}`);
  }
}

export const handlers: Handlers<typeof locitMethods> = {
  'locit.summary': async ({ path }, context) => summaryOf(await loadGains(path, {}, context)),

  async 'locit.extract'(request, context) {
    const { path, out = defaultName(path, '.ms', '.locit.zarr') } = request;
    await inputKind(path, ['table']);
    await context.checkPath({ path: out, access: 'write' });
    const gains = await loadGains(path, request, context);
    await writeGains({ ...request, out }, gains, context);
    return { out, ...summaryOf(gains) };
  },

  'locit.fit': fitPositions,

  async 'locit.open'({ path }, context) {
    const { readStored, findSource } = await stored();
    return { ...(await readStored(path, context)), source: await findSource(path, context) };
  },

  async 'locit.run'(request, context) {
    const { path } = request;
    if ((await inputKind(path, ['table', 'locit', 'position'])) === 'position') {
      if (request.out !== undefined) {
        throw new ProblemError(
          'usage',
          `${path} holds solutions, which can only be shown and exported. To fit again, name its gains.`,
        );
      }
      const all = await (await stored()).readStored(path, context);
      context.warn(`${path} holds solutions, so nothing is fitted: the options of its own fit apply.`);
      const isWanted = antennaChooser(
        path,
        request,
        all.solutions.map(({ antenna }) => antenna.name),
      );
      const positions = { ...all, solutions: all.solutions.filter(({ antenna }) => isWanted(antenna.name)) };
      warnOfSolutions(positions, context);
      await (
        await prepareExports(request, positions, context)
      )();
      return { ...positions, out: null };
    }
    const { out = defaultName(path, '.locit.zarr', '.position.zarr') } = request;
    await context.checkPath({ path: out, access: 'write' });
    const positions = await fitPositions(request, context);
    warnOfSolutions(positions, context);
    if (!isAnySolved(positions.solutions)) return { ...positions, out: null };
    const writeExports = await prepareExports(request, positions, context);
    await writePositions({ ...request, out }, positions, context);
    await writeExports();
    return { ...positions, out };
  },
};
