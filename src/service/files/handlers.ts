import type { filesMethods } from '@/api/files/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof filesMethods> = {};
