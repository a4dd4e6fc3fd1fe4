import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { importMethods } from '@/api/import/methods';
import { importOptions } from '@/api/import/options';
import { pickOptions } from '@/api/options';
import { EVENTS_VERSION } from '@/datasets/events/format';
import { filesOf } from '@/datasets/import/find';
import { writeSingleFile, writeStore } from '@/datasets/output';
import { provenance } from '@/datasets/provenance';
import { Threads } from '@/workers/threads';
import type { Handlers } from '../handler';
import { Pool } from '../pool';
import { findRecordings, inputsOf, survey } from './inputs';
import { checkQuality } from './quality';
import { runConversion } from './run';

export const handlers: Handlers<typeof importMethods> = {
  'import.quality': ({ path, workers, ...options }, context) => checkQuality(path, options, workers, context),

  'import.survey': ({ paths }, context) => survey(paths, context),

  async 'import.preview'(request, context) {
    const options = pickOptions(importOptions, request);
    const parts = request.inputs.length > 0 ? await findRecordings(request.inputs, options, context) : [];
    return context.pool.run('import.preview', { parts, options }, { signal: context.signal });
  },

  async 'import.run'({ out, overwrite, showEarly, ...request }, context) {
    const options = pickOptions(importOptions, request);
    const thread = new Pool(1, () => Promise.resolve(new Threads()));
    try {
      const parts = await findRecordings(request.inputs, options, { ...context, pool: thread });
      const { all, named } = inputsOf(parts, options);
      const output = { kind: 'events', out, overwrite, inputs: all, options } as const;
      const attributes = provenance({ ...output, inputs: named }, EVENTS_VERSION);
      const converted = await writeStore({ ...output, signal: context.signal }, (folder) =>
        runConversion(thread, { parts, options, folder, attributes }, showEarly, context),
      );
      return { ...converted, path: resolve(out) };
    } finally {
      await thread.close();
    }
  },

  async 'import.template'({ out, overwrite, ...request }, context) {
    const options = pickOptions(importOptions, request);
    const parts = await findRecordings(request.inputs, options, context);
    const { text, channels } = await context.pool.run('import.template', { parts, options });
    await writeSingleFile(
      { out, overwrite, inputs: parts.flatMap(filesOf), signal: context.signal },
      (path) => writeFile(path, text),
    );
    return { path: resolve(out), channels };
  },
};
