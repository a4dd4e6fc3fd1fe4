export const SKYMAP_VERSION = 1;
