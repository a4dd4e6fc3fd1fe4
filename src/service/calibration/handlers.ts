import type { calibrationMethods } from '@/api/calibration/methods';
import type { Handlers } from '../handler';

export const handlers: Handlers<typeof calibrationMethods> = {};
