import type { CalibrationOverview } from '@/api/calibration/report';
import { rejectionsOf } from '@/api/calibration/words';
import { Panel } from '../ui';
import styles from './calibration.module.css';

export function NotesPanel({ overview }: { readonly overview: CalibrationOverview }) {
  const rejections = rejectionsOf(overview);
  return (
    <Panel area="notes" title="Held and left out" padded>
      <ul className={styles.notes}>
        {[...(rejections.length > 0 ? rejections : ['Nothing was left out.']), ...overview.notes].map(
          (note) => (
            <li key={note}>{note}</li>
          ),
        )}
      </ul>
    </Panel>
  );
}
