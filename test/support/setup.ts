import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratchFolders } from './files';

fc.configureGlobal({ seed: 20260101, numRuns: 40 });
afterAll(removeScratchFolders);
