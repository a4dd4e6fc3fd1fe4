import type { holographyMethods } from '@/api/holography/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof holographyMethods> = {};
