import type { locitMethods } from '@/api/locit/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof locitMethods> = {};
