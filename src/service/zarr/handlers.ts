import type { zarrMethods } from '@/api/zarr/methods';
import type { Handlers } from '../handler';
import { append } from './append';
import { copy } from './copy';
import { attrs, consolidate, remove, resize } from './edit';
import { read } from './read';
import { verify } from './verify';

export const handlers: Handlers<typeof zarrMethods> = {
  'zarr.read': read,
  'zarr.copy': copy,
  'zarr.append': append,
  'zarr.resize': resize,
  'zarr.attrs': attrs,
  'zarr.remove': remove,
  'zarr.consolidate': consolidate,
  'zarr.verify': verify,
  'zarr.tree': (request, { pool, signal }) => pool.run('zarr.tree', request, { signal }),
  'zarr.children': (request, { pool, signal }) => pool.run('zarr.children', request, { signal }),
  'zarr.node': (request, { pool, signal }) => pool.run('zarr.node', request, { signal }),
  'zarr.locate': (request, { pool, signal }) => pool.run('zarr.locate', request, { signal }),
  'zarr.slice': (request, { pool, signal }) => pool.run('zarr.slice', request, { signal }),
  'zarr.storage': (request, { pool, signal }) =>
    pool.run('zarr.storage', request, { signal, priority: 'job' }),
  'zarr.stale': (request, { pool, signal }) => pool.run('zarr.stale', request, { signal, priority: 'job' }),
  async 'zarr.axes'(request, { pool, signal, warn }) {
    const { axes, warnings } = await pool.run('zarr.axes', request, { signal });
    warnings.forEach(warn);
    return axes;
  },
};
