import type { FitOptions } from './options';

/** astrohack's numbers are those of plain least squares. */
export const isRobust = ({ robust, compat }: FitOptions): boolean => robust && !compat;
