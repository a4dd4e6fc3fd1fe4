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

type Name = keyof typeof runOptions;
type Folded = Readonly<Record<string, readonly Name[]>>;

const FOLDED_FOR_EVENTS: Folded = {
  'More selecting': [
    'channels',
    'excludeChannels',
    'trigger',
    'eventList',
    'time',
    'subsecond',
    'headingOffset',
  ],
  Timing: [
    'refractiveIndex',
    'minCorrelation',
    'fieldOfView',
    'maxPairSeparation',
    'bandPass',
    'notches',
    'removeCarriers',
  ],
  Output: ['out', 'overwrite'],
};
const FOLDED_FOR_TABLES: Folded = {
  'More selecting': [
    'pol',
    'channels',
    'excludeChannels',
    'sourceDirection',
    'sourcePosition',
    'geometryColumns',
    'positions',
  ],
  Output: ['out', 'overwrite'],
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
  const fields = (...only: Name[]) => (
    <OptionsForm options={FORM_OPTIONS} only={only} values={values} onChange={setValues} disabled={running} />
  );
  const hasEvents = runs.inputs.length > 0;
  const folded = Object.entries(hasEvents ? FOLDED_FOR_EVENTS : FOLDED_FOR_TABLES);
  // Options that came from the review must not act unseen.
  function titleOf(title: string, names: readonly Name[]) {
    const set = names.filter(
      (name) => (values[name] ?? runOptions[name].default) !== runOptions[name].default,
    );
    return set.length > 0 ? `${title} (${set.length} set)` : title;
  }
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
      {folded.map(([title, names]) => (
        <Section key={title} title={titleOf(title, names)} folded>
          {fields(...names)}
        </Section>
      ))}
    </Form>
  );
}
