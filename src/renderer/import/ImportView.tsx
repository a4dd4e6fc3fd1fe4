import { Download, RefreshCw } from 'lucide-react';
import { useState } from 'react';
import { channelOptions, eventOptions, sourceOptions } from '@/api/events/selection-options';
import { importOptions } from '@/api/import/options';
import { FORMAT_NAMES, type ImportPreview } from '@/api/import/types';
import { type Options, outputOptions } from '@/api/options';
import { call, useCall } from '../client';
import { baseName, besideDataset, chooseOutput } from '../files';
import {
  Button,
  count,
  Divider,
  Form,
  IconButton,
  JobBar,
  Loading,
  Notice,
  OptionsForm,
  ProblemNotice,
  Row,
  Section,
  significant,
  Spacer,
  Stat,
  ViewLayout,
  Warnings,
} from '../ui';
import { type ImportViewProps, notify, reportProblem } from '../workspace';
import { DroppedPaths } from './DroppedPaths';
import { GeometryPanels } from './GeometryPanels';
import { type Choices, lastSetUp, useImportChoices } from './useImportChoices';
import { useImportJob } from './useImportJob';

const namesOf = <Declared extends Options>(options: Declared) =>
  Object.keys(options) as (keyof Declared & string)[];
const FOLDED = [
  ['What the files do not say', ['sampleRate', 'station', 'axes', 'payloadTheta']],
  ['Select', [...namesOf(eventOptions), ...namesOf(channelOptions)]],
  ['Known source', namesOf(sourceOptions)],
] as const;

function Summary({ preview }: { readonly preview: ImportPreview | undefined }) {
  if (!preview?.recording) return <Stat label="Format">–</Stat>;
  const { format, parts, channels, sampling } = preview.recording;
  return (
    <>
      <Stat label="Format">{FORMAT_NAMES[format]}</Stat>
      <Stat label={format === 'pueo-run' ? 'Runs' : 'Files'}>{count(parts)}</Stat>
      <Divider />
      <Stat label="Samples">
        {count(sampling.count)} at {significant(1 / sampling.stepNs, 4)} GS/s
      </Stat>
      <Stat label="Channels imported">
        {count(preview.stored.length)} of {count(channels)}
      </Stat>
    </>
  );
}

async function writeTemplate(
  inputs: string[],
  values: Choices,
  out: string | undefined,
): Promise<string | undefined> {
  const chosen = await chooseOutput(
    'Write a channel map to fill in',
    out && besideDataset(out, 'geometry-channel-map.csv'),
  );
  if (!chosen) return undefined;
  const { path } = await call('import.template', { ...values, inputs, out: chosen });
  notify(`Wrote ${path}. Fill it in, save it, then read the files again.`);
  return path;
}

/** Shows what was understood of dropped files, takes corrections, and makes the store. */
export function ImportView({ paths, onPathsChange, onClose }: ImportViewProps) {
  const survey = useCall('import.survey', { paths: [...paths] }, { fresh: true, keepPrevious: true });
  const { values, setValues, reading, correct, isLoading } = useImportChoices(survey.data?.tables);
  const [output, setOutput] = useState<{ out?: string | undefined; overwrite?: boolean | undefined }>({});
  const [inputs, out] = [[...(survey.data?.inputs ?? [])], output.out ?? survey.data?.out ?? undefined];
  const request = { ...values, ...reading, inputs };
  const previewed = useCall('import.preview', survey.data ? request : null, {
    fresh: true,
    keepPrevious: true,
  });
  const { job, start } = useImportJob(onClose);
  const preview = previewed.data;
  const busy = survey.busy || previewed.busy || isLoading;
  const isReady = !job.running && !busy && out !== undefined && (preview?.stored.length ?? 0) > 0;
  const submit = () => void (isReady && start({ ...request, ...output, out }));
  const needsMap = preview?.recording?.needsChannelMap === true && values.channelMap === undefined;
  const last =
    preview?.recording && values.geometry === undefined ? lastSetUp(preview.recording.format) : undefined;
  const form = { options: importOptions, values, onChange: setValues, disabled: job.running };
  const template = () => {
    writeTemplate(inputs, values, out).then(
      (channelMap) => channelMap && setValues({ ...values, channelMap }),
      reportProblem,
    );
  };
  // The geometry and the map have invitations of their own while they are still to be given.
  const { recording, geometry, channels } = preview?.problems ?? {};
  const problems = [recording, values.geometry && geometry, !needsMap && channels].filter(
    (text) => typeof text === 'string',
  );

  const toolbar = (
    <>
      <Summary preview={preview} />
      <Spacer />
      <IconButton icon={RefreshCw} label="Read the files again" onClick={previewed.retry} />
      <Button variant="primary" icon={Download} disabled={!isReady} onClick={submit}>
        Import
      </Button>
    </>
  );
  const sidebar = (
    <Form onSubmit={submit}>
      <Section title="Files">
        <DroppedPaths paths={paths} onPathsChange={onPathsChange} survey={survey.data} />
      </Section>
      <Section title="Array">
        <OptionsForm {...form} only={['geometry']} />
        <Row>
          <Button disabled={job.running} onClick={() => setValues({ ...values, geometry: 'pueo' })}>
            PUEO preset
          </Button>
        </Row>
        <OptionsForm {...form} only={['channelMap', 'startTimes', 'refractiveIndex']} />
      </Section>
      <Section title="Store">
        <OptionsForm
          options={outputOptions}
          values={{ ...output, out }}
          onChange={(next) =>
            setOutput({ ...next, out: next.out === survey.data?.out ? undefined : next.out })
          }
          disabled={job.running}
        />
        <OptionsForm {...form} only={['compress']} />
      </Section>
      {FOLDED.map(([title, only]) => (
        <Section key={title} title={title} folded>
          <OptionsForm {...form} only={only} />
        </Section>
      ))}
    </Form>
  );
  return (
    <ViewLayout toolbar={toolbar} sidebar={sidebar} sidebarWidth={320}>
      <JobBar job={job} label="Importing" />
      {job.result && (
        <Notice>
          Imported {count(job.result.events)} events as {baseName(job.result.path)}, which is open in its own
          tab.
        </Notice>
      )}
      <ProblemNotice
        problem={survey.problem ?? previewed.problem}
        onRetry={survey.problem ? survey.retry : previewed.retry}
      />
      {survey.data?.inputs.length === 0 && (
        <Notice>
          There are no recordings yet. Drop ROOT files or run folders of PUEO or RNO-G, raw packets, NumPy
          arrays or text waveforms.
        </Notice>
      )}
      {last?.geometry && (
        <Notice action={<Button onClick={() => setValues({ ...last, ...values })}>Use them again</Button>}>
          The last such import used{' '}
          {[last.geometry, last.channelMap].flatMap((path) => (path ? baseName(path) : [])).join(' and ')}.
        </Notice>
      )}
      {needsMap && (
        <Notice tone="warning" action={<Button onClick={template}>Write a template</Button>}>
          PUEO files need a channel map: it is not public, and a wrong one gives a believable wrong skymap.
          Drop yours here, or fill in a template.
        </Notice>
      )}
      {problems.map((message) => (
        <Notice key={message} tone="danger">
          {message}
        </Notice>
      ))}
      {job.status === 'idle' && <Warnings warnings={preview?.warnings} />}
      {preview ? (
        <GeometryPanels preview={preview} busy={busy} reading={reading} onCorrect={correct} />
      ) : (
        busy && <Loading />
      )}
    </ViewLayout>
  );
}
