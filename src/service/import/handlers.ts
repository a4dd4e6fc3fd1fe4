import type { importMethods } from '@/api/import/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof importMethods> = {};
