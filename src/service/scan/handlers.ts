import type { scanMethods } from '@/api/scan/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof scanMethods> = {};
