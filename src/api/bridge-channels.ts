/** Electron's IPC channels. Apart from the schemas, so that the preload stays a few lines long. */
export const CHANNELS = {
  session: 'boresight:session',
  command: 'boresight:command',
  choose: 'boresight:choose',
  save: 'boresight:save',
} as const;
