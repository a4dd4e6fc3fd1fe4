import type { simulationMethods } from '@/api/simulation/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof simulationMethods> = {};
