import { Play, Plus, X } from 'lucide-react';
import type { CalibrationInput } from '@/api/calibration/methods';
import { runOptions } from '@/api/calibration/options';
import type { OptionInputs } from '@/api/options';
import { counted } from '@/api/words';
import { baseName, choosePaths } from '../files';
import { Button, Form, IconButton, Muted, OptionsForm, Row, Section, Spacer } from '../ui';
import { reportProblem } from '../workspace';
import { FitAxes } from './FitAxes';

export type RunInputs = OptionInputs<typeof runOptions>;

interface RunsProps {
  readonly inputs: readonly CalibrationInput[];
  /** Further runs of the same array. */
  readonly more: readonly string[];
  readonly setMore: (paths: string[]) => void;
}

interface CalibrateFormProps extends RunsProps {
  readonly values: RunInputs;
  readonly setValues: (values: RunInputs) => void;
  readonly running: boolean;
  readonly canRun: boolean;
  readonly onRun: () => void;
}

const FORM_OPTIONS = {
  ...runOptions,
  sources: { ...runOptions.sources, label: 'Table of sources' },
  out: { ...runOptions.out, otherwise: 'a new store beside the input' },
};

function Runs({ inputs, more, setMore }: RunsProps) {
  async function add() {
    const chosen = await choosePaths({ title: 'More runs', kind: 'folder', multiple: true });
    setMore(
      [...new Set([...more, ...chosen])].filter((path) => inputs.every((input) => input.path !== path)),
    );
  }
  return (
    <>
      {inputs.map(({ path, indices }) => (
        <Row key={path}>
          <span title={path}>{baseName(path)}</span>
          {indices && <Muted>{counted(indices.length, 'selected event')}</Muted>}
        </Row>
      ))}
      {more.map((path) => (
        <Row key={path}>
          <span title={path}>{baseName(path)}</span>
          <Spacer />
          <IconButton
            icon={X}
            label={`Remove ${baseName(path)}`}
            onClick={() => setMore(more.filter((other) => other !== path))}
          />
        </Row>
      ))}
      <Row>
        <Button icon={Plus} onClick={() => void add().catch(reportProblem)}>
          Add runs…
        </Button>
      </Row>
    </>
  );
}

export function CalibrateForm({ values, setValues, running, canRun, onRun, ...runs }: CalibrateFormProps) {
  const fields = (...only: (keyof typeof runOptions)[]) => (
    <OptionsForm options={FORM_OPTIONS} only={only} values={values} onChange={setValues} disabled={running} />
  );
  const hasEvents = runs.inputs.length > 0;
  return (
    <Form onSubmit={onRun}>
      {hasEvents ? (
        <>
          <Section title="Events">
            <Runs {...runs} />
            {fields('events', 'pol')}
          </Section>
          <Section title="Pulser, if the store does not say">
            {fields('sourceDirection', 'sourcePosition', 'sourceGeodetic', 'sources')}
          </Section>
        </>
      ) : (
        <Section title="Tables">{fields('delays', 'sources', 'geometry', 'refractiveIndex')}</Section>
      )}
      <Section title="Fit">
        <FitAxes
          fit={values.fit}
          method={values.method}
          disabled={running}
          onChange={(fit) => setValues({ ...values, fit })}
        />
        {fields('fix', 'prior', 'method', 'robust')}
      </Section>
      <Button type="submit" variant="primary" icon={Play} disabled={!canRun}>
        Calibrate
      </Button>
      <Section title="More selecting" folded>
        {hasEvents
          ? fields(
              'channels',
              'excludeChannels',
              'trigger',
              'eventList',
              'time',
              'subsecond',
              'headingOffset',
            )
          : fields(
              'pol',
              'channels',
              'excludeChannels',
              'sourceDirection',
              'sourcePosition',
              'geometryColumns',
              'positions',
            )}
      </Section>
      {hasEvents && (
        <Section title="Timing" folded>
          {fields(
            'refractiveIndex',
            'minCorrelation',
            'fieldOfView',
            'maxPairSeparation',
            'bandPass',
            'notches',
            'removeCarriers',
          )}
        </Section>
      )}
      <Section title="Output" folded>
        {fields('out', 'overwrite')}
      </Section>
    </Form>
  );
}
