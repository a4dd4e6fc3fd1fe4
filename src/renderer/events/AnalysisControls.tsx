import { Ruler, SlidersHorizontal } from 'lucide-react';
import { frameOptions } from '@/api/events/methods';
import type { Channel } from '@/api/events/types';
import { polarisationsOf } from '@/science/geometry/pairs';
import { choosePaths } from '../files';
import { Button, Checkbox, OptionsForm, Popover, Row, Section, Segmented, Spacer } from '../ui';
import { reportProblem, useShortcuts } from '../workspace';
import type { Settings } from './useSettings';

const METHODS = [
  { value: 'refined', label: 'Refined', hint: 'Finds the pulse and fits its direction' },
  { value: 'plain', label: 'Plain', hint: 'The published sum of correlations' },
] as const;
/** No label is empty or begins with a space. */
const EVERY_POL = ' all';

const SECTIONS = {
  Channels: [
    'channels',
    'excludeChannels',
    'calibration',
    'fieldOfView',
    'maxPairSeparation',
    'refractiveIndex',
  ],
  Sky: ['phiRange', 'thetaRange', 'step', 'distance', 'origin', 'upsample', 'combine'],
  'Known source and attitude': [
    'sourceDirection',
    'sourcePosition',
    'sourceGeodetic',
    'sources',
    'headingOffset',
  ],
  'Filters and dedispersion': ['bandPass', 'notches', 'response'],
} as const;

function OptionsPopover({ options, setOptions }: Settings) {
  const { method, pol } = options;
  const changes = [...Object.values(SECTIONS).flat(), 'removeCarriers' as const].filter(
    (name) => (options[name] ?? frameOptions[name].default) !== frameOptions[name].default,
  ).length;
  const trigger = (
    <Button icon={SlidersHorizontal}>{changes > 0 ? `Options (${changes})` : 'Options'}</Button>
  );
  return (
    <Popover label="Options" width={520} trigger={trigger}>
      {Object.entries(SECTIONS).map(([title, only]) => (
        <Section key={title} title={title}>
          <OptionsForm options={frameOptions} only={only} values={options} onChange={setOptions} />
        </Section>
      ))}
      <Row>
        <Checkbox
          label="Remove carriers"
          hint={frameOptions.removeCarriers.help}
          value={options.removeCarriers ?? method !== 'plain'}
          onChange={(removeCarriers) => setOptions({ ...options, removeCarriers })}
        />
        <Spacer />
        <Button disabled={changes === 0} onClick={() => setOptions({ method, pol })}>
          Restore defaults
        </Button>
      </Row>
    </Popover>
  );
}

/** How the events are analysed: what changes often is one click away, and the rest is in a form. */
export function AnalysisControls({
  settings,
  channels,
}: {
  readonly settings: Settings;
  readonly channels: readonly Channel[];
}) {
  const { options, setOptions, isCalibrated, setCalibrated } = settings;
  const pols = polarisationsOf(channels).filter((pol) => pol !== null);
  const named = (name: string | undefined) => pols.find((pol) => pol.toLowerCase() === name?.toLowerCase());
  const setPol = (pol: string | undefined) => setOptions({ ...options, pol });

  async function switchCalibration() {
    if (options.calibration?.length) {
      setCalibrated(!isCalibrated);
      return;
    }
    const calibration = await choosePaths({ title: 'Choose a calibration', kind: 'folder', multiple: true });
    if (calibration.length > 0) settings.calibrateWith(calibration);
  }
  const onCalibration = () => void switchCalibration().catch(reportProblem);

  useShortcuts('Analysis', [
    ...['v', 'h'].filter(named).map((key) => ({
      keys: [key],
      does: `${key.toUpperCase()} polarisation`,
      run: () => setPol(named(key)),
    })),
    { keys: ['x'], does: 'All polarisations, mapping the strongest', run: () => setPol(undefined) },
    { keys: ['c'], does: 'Calibration on or off', run: onCalibration },
  ]);

  const every = { value: EVERY_POL, label: 'All', hint: 'Every polarisation, mapping the strongest (X)' };
  return (
    <>
      {pols.length > 1 && (
        <Segmented
          label="Polarisation"
          choices={[...pols, every]}
          value={named(options.pol) ?? EVERY_POL}
          onChange={(pol) => setPol(named(pol))}
        />
      )}
      <Segmented
        label="Method"
        choices={METHODS}
        value={options.method ?? 'refined'}
        onChange={(method) => setOptions({ ...options, method })}
      />
      <Button
        icon={Ruler}
        pressed={isCalibrated}
        title={options.calibration?.join('\n') ?? 'Choose a calibration to apply (C)'}
        onClick={onCalibration}
      >
        Calibration
      </Button>
      <OptionsPopover {...settings} />
    </>
  );
}
