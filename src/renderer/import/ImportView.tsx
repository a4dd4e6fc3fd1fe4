import { Download, RefreshCw } from 'lucide-react';
import { useRef, useState } from 'react';
import { channelOptions, eventOptions, sourceOptions } from '@/api/events/selection-options';
import { importOptions } from '@/api/import/options';
import { FORMAT_NAMES, type ImportPreview } from '@/api/import/types';
import { type Options, outputOptions } from '@/api/options';
import { useCall } from '../client';
import { baseName } from '../files';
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
} from '../ui';
import type { ImportViewProps } from '../workspace';
import { DroppedPaths } from './DroppedPaths';
import { GeometryPanels } from './GeometryPanels';
import { NoRecordings, PreviewNotices } from './PreviewNotices';
import { useImportChoices, useReading } from './useImportChoices';
import { useImportJob } from './useImportJob';

const namesOf = <Declared extends Options>(options: Declared) =>
  Object.keys(options) as (keyof Declared & string)[];
const FOLDED = [
  ['What the files do not say', ['station', 'axes', 'payloadTheta']],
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

/** Shows what was understood of dropped files, takes corrections, and makes the store. */
export function ImportView({ paths, onPathsChange, onClose }: ImportViewProps) {
  const survey = useCall('import.survey', { paths: [...paths] }, { fresh: true, keepPrevious: true });
  const { values, setValues } = useImportChoices(survey.data?.tables);
  const { reading, correct, isLoading, reload } = useReading(values.geometry);
  const [output, setOutput] = useState<{ out?: string | undefined; overwrite?: boolean | undefined }>({});
  const [inputs, out] = [[...(survey.data?.inputs ?? [])], output.out ?? survey.data?.out ?? undefined];
  const request = { ...values, ...reading, inputs };
  const previewed = useCall('import.preview', survey.data ? request : null, {
    fresh: true,
    keepPrevious: true,
  });
  const preview = previewed.data;
  const { job, start } = useImportJob(onClose, preview && [...preview.warnings, ...previewed.warnings]);
  const busy = survey.busy || previewed.busy || isLoading;
  const isReady = !job.running && !busy && out !== undefined && (preview?.stored.length ?? 0) > 0;
  const formElement = useRef<HTMLFormElement>(null);
  const submit = () => void (isReady && start({ ...request, ...output, out }));
  const form = { options: importOptions, values, onChange: setValues, disabled: job.running };

  function readAgain() {
    survey.retry();
    reload();
    previewed.retry();
  }

  const toolbar = (
    <>
      <Summary preview={preview} />
      <Spacer />
      <IconButton icon={RefreshCw} label="Read the files again" onClick={readAgain} />
      <Button
        variant="primary"
        icon={Download}
        disabled={!isReady}
        onClick={() => formElement.current?.requestSubmit()}
      >
        Import
      </Button>
    </>
  );
  const sidebar = (
    <Form ref={formElement} onSubmit={submit}>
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
        <OptionsForm {...form} only={['channelMap', 'startTimes', 'refractiveIndex', 'sampleRate']} />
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
        <NoRecordings paths={paths} tables={Object.values(survey.data.tables)} />
      )}
      {preview && (
        <PreviewNotices
          preview={preview}
          inputs={inputs}
          out={out}
          values={values}
          onChange={setValues}
          withWarnings={job.status === 'idle'}
        />
      )}
      {preview ? (
        <GeometryPanels preview={preview} busy={busy} reading={reading} onCorrect={correct} />
      ) : (
        busy && <Loading />
      )}
    </ViewLayout>
  );
}
