import type { tableMethods } from '@/api/table/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof tableMethods> = {};
