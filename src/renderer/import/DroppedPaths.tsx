import { FilePlus, FolderPlus, X } from 'lucide-react';
import type { ImportSurvey, TableRole } from '@/api/import/types';
import { baseName, choosePaths } from '../files';
import { Badge, Button, IconButton, Row } from '../ui';
import { type ImportViewProps, reportProblem } from '../workspace';
import styles from './import.module.css';

const ROLE_NAMES: Record<TableRole, string> = {
  geometry: 'Geometry',
  channelMap: 'Channel map',
  startTimes: 'Start times',
};
const MOST_SHOWN = 200;

function RoleBadge({ path, survey }: { readonly path: string; readonly survey: ImportSurvey | undefined }) {
  if (!survey) return <span />;
  if (survey.inputs.includes(path)) return <Badge tone="good">Recordings</Badge>;
  const role = (Object.keys(ROLE_NAMES) as TableRole[]).find((name) => survey.tables[name] === path);
  return role ? <Badge tone="info">{ROLE_NAMES[role]}</Badge> : <Badge>Not used</Badge>;
}

/** What was dropped, and what each was taken for. */
export function DroppedPaths({
  paths,
  onPathsChange,
  survey,
}: Omit<ImportViewProps, 'onClose'> & { readonly survey: ImportSurvey | undefined }) {
  const add = (kind: 'file' | 'folder') => () => {
    choosePaths({ title: 'Add to the import', kind, multiple: true }).then(
      (added) => onPathsChange([...new Set([...paths, ...added])]),
      reportProblem,
    );
  };
  return (
    <>
      <ul className={styles.paths} aria-label="Dropped files">
        {paths.slice(0, MOST_SHOWN).map((path) => (
          <li key={path}>
            <span title={path}>{baseName(path)}</span>
            <RoleBadge path={path} survey={survey} />
            <IconButton
              variant="plain"
              icon={X}
              label={`Remove ${baseName(path)}`}
              onClick={() => onPathsChange(paths.filter((other) => other !== path))}
            />
          </li>
        ))}
        {paths.length > MOST_SHOWN && <li>and {paths.length - MOST_SHOWN} more</li>}
      </ul>
      <Row>
        <Button icon={FilePlus} onClick={add('file')}>
          Add files
        </Button>
        <Button icon={FolderPlus} onClick={add('folder')}>
          Add a folder
        </Button>
      </Row>
    </>
  );
}
