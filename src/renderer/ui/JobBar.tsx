import { duration } from '@/api/words';
import type { JobState } from '../client';
import { Button } from './Button';
import { count, significant } from './format';
import styles from './layout.module.css';
import { Notice, ProblemNotice, Warnings } from './notices';

function progressText({ progress, pace }: JobState): string {
  if (!progress) return '';
  const { done, total, unit } = progress;
  const { rate, secondsLeft } = pace ?? {};
  const parts = [
    `${count(done)}${total === null ? '' : ` of ${count(total)}`} ${unit}`,
    rate && `${significant(rate, 3)} per second`,
    secondsLeft && `${duration(secondsLeft)} left`,
  ];
  return parts.filter(Boolean).join(' · ');
}

interface JobBarProps {
  readonly job: JobState & { readonly running: boolean; readonly cancel: () => void };
  /** "Scanning" */
  readonly label: string;
}

/** Progress and Cancel while a job runs, and its warnings and problem. Nothing while there is nothing to say. */
export function JobBar({ job, label }: JobBarProps) {
  const { progress, status } = job;
  return (
    <>
      {job.running && (
        <div className={styles.job}>
          <strong>{status === 'cancelling' ? 'Cancelling' : (progress?.stage ?? label)}</strong>
          <progress aria-label={label} value={progress?.total ? progress.done / progress.total : undefined} />
          <span>{progressText(job)}</span>
          <Button disabled={status === 'cancelling'} onClick={job.cancel}>
            Cancel
          </Button>
        </div>
      )}
      {status === 'cancelled' && <Notice>Cancelled.</Notice>}
      <ProblemNotice problem={job.problem} />
      <Warnings warnings={job.warnings} />
    </>
  );
}
