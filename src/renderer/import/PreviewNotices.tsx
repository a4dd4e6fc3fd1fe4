import type { ImportPreview } from '@/api/import/types';
import { call } from '../client';
import { baseName, besideDataset, chooseOutput } from '../files';
import { Button, flagsAsFields, Notice, Warnings } from '../ui';
import { notify, reportProblem } from '../workspace';
import { type Choices, lastSetUp } from './useImportChoices';

interface PreviewNoticesProps {
  readonly preview: ImportPreview;
  readonly inputs: string[];
  readonly out: string | undefined;
  readonly values: Choices;
  readonly onChange: (values: Choices) => void;
  /** A running job tells them itself. */
  readonly withWarnings: boolean;
}

/** Two flags are controls of the Columns panel. */
function inFormWords(message: string): string {
  return flagsAsFields(
    message.replaceAll('--geometry-columns', '--columns').replaceAll('--positions face', '--horn-faces'),
  );
}

/** What stands between the dropped files and an import, each with its way out. */
export function PreviewNotices({
  preview,
  inputs,
  out,
  values,
  onChange,
  withWarnings,
}: PreviewNoticesProps) {
  const needsMap = preview.recording?.needsChannelMap === true && values.channelMap === undefined;
  const last =
    preview.recording && values.geometry === undefined ? lastSetUp(preview.recording.format) : undefined;
  // The geometry and the map have invitations of their own while they are still to be given.
  const { recording, geometry, channels } = preview.problems;
  const problems = [recording, values.geometry && geometry, !needsMap && channels].filter(
    (text) => typeof text === 'string',
  );

  async function writeTemplate(): Promise<void> {
    const chosen = await chooseOutput(
      'Write a channel map to fill in',
      out && besideDataset(out, 'geometry-channel-map.csv'),
    );
    if (!chosen) return;
    const { path } = await call('import.template', { ...values, inputs, out: chosen });
    notify(`Wrote ${path}. Fill it in, save it, then read the files again.`);
    onChange({ ...values, channelMap: path });
  }

  return (
    <>
      {last?.geometry && (
        <Notice action={<Button onClick={() => onChange({ ...last, ...values })}>Use the same</Button>}>
          The last such import used{' '}
          {[last.geometry, last.channelMap].flatMap((path) => (path ? baseName(path) : [])).join(' and ')}.
        </Notice>
      )}
      {needsMap && (
        <Notice
          tone="warning"
          action={<Button onClick={() => void writeTemplate().catch(reportProblem)}>Write a template</Button>}
        >
          PUEO files need a channel map: it is not public, and a wrong one gives a believable wrong skymap.
          Drop yours here, or fill in a template.
        </Notice>
      )}
      {problems.map((message) => (
        <Notice key={message} tone="danger">
          {inFormWords(message)}
        </Notice>
      ))}
      {withWarnings && <Warnings warnings={preview.warnings.map(inFormWords)} />}
    </>
  );
}

/** A warning if what was dropped is of no use, and an invitation if it was only tables. */
export function NoRecordings({
  paths,
  tables,
}: {
  readonly paths: readonly string[];
  readonly tables: readonly string[];
}) {
  const [first, ...others] = paths.filter((path) => !tables.includes(path)).map(baseName);
  const subject =
    others.length > 0
      ? `${first!} and ${others.length} more hold`
      : `${first ?? ''} is not a dataset and holds`;
  return (
    <Notice tone={first === undefined ? 'info' : 'warning'}>
      {first === undefined ? 'There are no recordings yet.' : `${subject} no recordings.`} Drop ROOT files or
      run folders of PUEO or RNO-G, raw packets, NumPy arrays or text waveforms.
    </Notice>
  );
}
