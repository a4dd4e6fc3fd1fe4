import type { eventsMethods } from '@/api/events/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof eventsMethods> = {};
