// Settings of V8 that suit a command. They hold for every thread, and must be made before a worker starts.
import { setFlagsFromString } from 'node:v8';

/** Optimises only what stays hot. Later versions of V8 count otherwise, and would complain of the flag. */
const OPTIMISE_LATER = process.versions.v8.startsWith('11.3.') ? ['--interrupt-budget=500000'] : [];

const PROFILES = {
  /** Over in a second or two, when inlining costs the compiler a fifth of that and never pays it back. */
  brief: ['--no-turbo-inlining', ...OPTIMISE_LATER],
  /**
   * Runs for hours. Heaps are kept from growing with mere garbage, so that memory stays level. Workers compile
   * for themselves: they leave no core idle, and each background thread would keep the memory of its largest job.
   */
  steady: [
    '--no-concurrent-recompilation',
    '--no-concurrent-osr',
    '--semi-space-growth-factor=1',
    '--min-semi-space-size=16',
    '--max-semi-space-size=16',
    '--heap-growing-percent=25',
    '--incremental-marking-hard-trigger=30',
  ],
};

export type EngineProfile = keyof typeof PROFILES;

export function tuneEngine(profile: EngineProfile): void {
  const apply = () => PROFILES[profile].forEach((flag) => setFlagsFromString(flag));
  apply();
  // V8 resets the growth factor whenever it makes a heap.
  process.on('worker', (worker) => worker.once('online', apply));
}
