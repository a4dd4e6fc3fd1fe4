import { File, FolderOpen } from 'lucide-react';
import type { PathChoice } from '@/api/bridge';
import type { Access } from '@/api/paths';
import { value as valueType } from '@/api/values';
import { desktop } from '../client/transport';
import { choosePaths } from '../files';
import { reportProblem } from '../workspace';
import { IconButton } from './Button';
import type { ControlProps } from './fields';
import styles from './fields.module.css';
import { ParsedInput } from './ParsedInput';

interface PathInputProps extends ControlProps<string | undefined> {
  readonly access: Access;
  /** What is chosen, for the dialog: "Geometry". */
  readonly title: string;
  readonly placeholder?: string;
}

export function PathInput({ access, title, ...rest }: PathInputProps) {
  const browse = (kind: PathChoice['kind']) => () => {
    choosePaths({ title, kind, suggested: rest.value }).then(
      ([path]) => path && rest.onChange(path),
      reportProblem,
    );
  };
  return (
    <span className={styles.path}>
      <ParsedInput type={valueType.path(access)} {...rest} />
      {access === 'read' && desktop && (
        <IconButton
          variant="plain"
          icon={File}
          label="Choose a file"
          disabled={rest.disabled}
          onClick={browse('file')}
        />
      )}
      <IconButton
        variant="plain"
        icon={FolderOpen}
        label="Browse"
        disabled={rest.disabled}
        onClick={browse(access === 'read' ? 'folder' : 'output')}
      />
    </span>
  );
}
