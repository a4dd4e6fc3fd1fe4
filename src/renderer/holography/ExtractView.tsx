import { Play } from 'lucide-react';
import { useMemo } from 'react';
import { listMaps, type NumberedMap } from '@/api/holography/dictionary';
import { extractOptions } from '@/api/holography/methods';
import { dictionaryOptions } from '@/api/holography/options';
import type { DdiSummary } from '@/api/holography/types';
import type { OptionInputs } from '@/api/options';
import { counted } from '@/api/words';
import { refresh, useCall, useJob } from '../client';
import { besideDataset } from '../files';
import {
  Button,
  type Column,
  fixed,
  Form,
  JobBar,
  Loading,
  Notice,
  OptionsForm,
  Panel,
  PanelGrid,
  Section,
  Table,
  ViewLayout,
  Warnings,
} from '../ui';
import { openDataset, useViewState } from '../workspace';
import { DictionaryPanels } from './DictionaryPanels';

type Values = OptionInputs<typeof extractOptions>;

const SELECTING = [...Object.keys(dictionaryOptions), 'pointName', 'hologObsDict'];
/** An edited dictionary already has these applied. */
const GENERATING = ['ddi', 'map', 'baselineAverageDistance', 'baselineAverageNearest', 'hologObsDict'];

const DDI_COLUMNS: Column<DdiSummary>[] = [
  { key: 'ddi', title: 'DDI', width: 44, value: ({ ddi }) => ddi },
  {
    key: 'frequency_hz',
    title: 'Centre',
    unit: 'GHz',
    width: 96,
    value: (row) => row.frequencyHz,
    cell: (row) => fixed(row.frequencyHz / 1e9, 3),
  },
  { key: 'channels', title: 'Channels', width: 76, value: ({ channels }) => channels },
  { key: 'pols', title: 'Correlations', width: 110, align: 'left', value: ({ pols }) => pols.join(' ') },
  {
    key: 'scans',
    title: 'Holography scans',
    width: 200,
    align: 'left',
    value: ({ scans }) => scans.join(', '),
  },
];

const keeping = (values: Values, keep: (name: string) => boolean): Values =>
  Object.fromEntries(Object.entries(values).filter(([name]) => keep(name)));
const selecting = (values: Values) => keeping(values, (name) => SELECTING.includes(name));

/** From a holography MeasurementSet to its .holog.zarr, which then opens. */
export function ExtractView({ path }: { readonly path: string }) {
  const [values, setValues] = useViewState<Values>('holography.options', {});
  const [edited, setEdited] = useViewState<readonly NumberedMap[] | null>('holography.maps', null);
  const plan = useCall(
    'holography.plan',
    { path, ...selecting(values) },
    { keepPrevious: true, fresh: true },
  );
  const job = useJob('holography.extract');
  const generated = useMemo(() => plan.data && listMaps(plan.data.dictionary), [plan.data]);
  const shown = { ...values, out: values.out ?? besideDataset(path, 'holog.zarr') };
  const request = edited
    ? { path, ...keeping(shown, (name) => !GENERATING.includes(name)), maps: edited }
    : { path, ...shown };

  async function run() {
    const result = await job.start(request);
    if (!result) return;
    for (const written of [result.path, result.pointPath]) if (written !== null) await refresh(written);
    await openDataset(result.path);
  }

  const form = (only: (keyof Values)[], isLocked = false) => (
    <OptionsForm
      options={extractOptions}
      only={only}
      values={shown}
      onChange={setValues}
      disabled={job.running || isLocked}
    />
  );
  const sidebar = (
    <Form onSubmit={() => void run()}>
      <Section title="Dictionary">
        {form(['ddi', 'map', 'baselineAverageDistance', 'baselineAverageNearest'], edited !== null)}
        {form(['excludeAntennas', 'references'])}
      </Section>
      <Section title="Averaging">{form(['dataColumn', 'timeSmoothingInterval'])}</Section>
      <Section title="More" folded>
        {form(['hologObsDict'], edited !== null)}
        {form([
          'pointName',
          'pointingInterpolationMethod',
          'compat',
          'maxMemory',
          'workers',
          'weightSpectrum',
        ])}
      </Section>
      <Section title="Result">{form(['out', 'overwrite'])}</Section>
      <Button type="submit" variant="primary" icon={Play} disabled={job.running || !plan.data}>
        Extract
      </Button>
    </Form>
  );
  const { data } = plan;
  const { dataColumn = 'CORRECTED_DATA' } = values;
  const otherColumn = data && !data.dataColumns.includes(dataColumn) ? data.dataColumns[0] : undefined;
  return (
    <ViewLayout sidebar={sidebar} sidebarWidth={336}>
      <JobBar job={job} label="Extracting" />
      {job.result && (
        <Notice
          tone="good"
          action={<Button onClick={() => void openDataset(job.result!.path)}>Show the beams</Button>}
        >
          Wrote {counted(job.result.beams.length, 'beam')} to {job.result.path}
        </Notice>
      )}
      {otherColumn && (
        <Notice
          tone="warning"
          action={
            <Button onClick={() => setValues({ ...values, dataColumn: otherColumn as Values['dataColumn'] })}>
              Use {otherColumn}
            </Button>
          }
        >
          This MeasurementSet has no {dataColumn} column.
        </Notice>
      )}
      <Warnings warnings={plan.warnings.filter((warning) => !job.warnings.includes(warning))} />
      {data && generated ? (
        <PanelGrid columns="1fr 1fr" rows="1fr 150px" areas={['array dictionary', 'ddis dictionary']}>
          <DictionaryPanels
            path={path}
            antennas={data.antennas}
            maps={edited ?? generated}
            isEdited={edited !== null}
            onChange={setEdited}
            busy={plan.busy}
          />
          <Panel area="ddis" title="Spectral set-ups" subtitle={data.telescope}>
            <Table label="DDIs" columns={DDI_COLUMNS} rows={data.ddis} />
          </Panel>
        </PanelGrid>
      ) : (
        <Panel
          title="Holography"
          subtitle={plan.busy && 'reading the scans and the pointing'}
          problem={plan.problem}
          onRetry={plan.retry}
        >
          <Loading />
        </Panel>
      )}
    </ViewLayout>
  );
}
