import type { zarrMethods } from '@/api/zarr/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof zarrMethods> = {};
