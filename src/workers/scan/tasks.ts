import type { VerdictChange } from '@/api/scan/verdicts';
import { readVerdicts, saveVerdict } from '@/datasets/verdicts/file';

export const tasks = {
  'scan.verdicts': readVerdicts,
  'scan.judge': ({ path, change }: { path: string; change: VerdictChange }) => saveVerdict(path, change),
};
