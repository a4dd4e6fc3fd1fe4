import type { pointingMethods } from '@/api/pointing/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof pointingMethods> = {};
