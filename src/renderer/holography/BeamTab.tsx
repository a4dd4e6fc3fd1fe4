import type { BeamOptions } from '@/api/holography/options';
import type { BeamEntry, BeamView, HologContents } from '@/api/holography/types';
import { useCall } from '../client';
import {
  Checkbox,
  Divider,
  Field,
  fixed,
  Loading,
  NumberInput,
  Panel,
  Select,
  Spacer,
  Stat,
  ViewLayout,
  Warnings,
} from '../ui';
import { useViewState } from '../workspace';
import { AntennaPicker } from './AntennaPicker';
import { BeamPanels } from './BeamPanels';

const ASTROHACK_CAUTION =
  "These samples follow astrohack's rules: their offsets are half an integration away from their values, and their " +
  'cross-hands are mixed. Extract again with the default rules for a truer beam.';

/** The beam nearest to what is wanted, and the choices on the way to it. */
function narrow(beams: readonly BeamEntry[], wanted: BeamOptions) {
  let left = beams;
  const choose = (part: 'antenna' | 'ddi' | 'map') => {
    const choices = [...new Set(left.map((beam) => String(beam[part])))];
    const value = choices.find((choice) => choice === String(wanted[part])) ?? choices[0];
    left = left.filter((beam) => String(beam[part]) === value);
    return choices;
  };
  return { antennas: choose('antenna'), ddis: choose('ddi'), maps: choose('map'), beam: left[0]! };
}

function LargestPhase({ view: { aperture, wavelengthM } }: { readonly view: BeamView }) {
  if (!aperture.largest) return null;
  const { phaseRad, xM, yM } = aperture.largest;
  const surfaceMm = (1000 * Math.abs(phaseRad) * wavelengthM) / (4 * Math.PI);
  return (
    <Stat label="Largest phase">
      {fixed(phaseRad, 2)} rad (about {fixed(surfaceMm, 2)} mm) at {fixed(xM, 1)}, {fixed(yM, 1)} m
    </Stat>
  );
}

export function BeamTab({ path, contents }: { readonly path: string; readonly contents: HologContents }) {
  const [wanted, setWanted] = useViewState<BeamOptions>('holography.beam', { removePlane: true });
  const set = (change: Partial<BeamOptions>) => setWanted({ ...wanted, ...change });
  const { antennas, ddis, maps, beam } = narrow(contents.beams, wanted);
  const { antenna, ddi, map } = beam;
  const { removePlane } = wanted;
  const pol = beam.pols.find((name) => name === wanted.pol);
  const channel = (wanted.channel ?? Infinity) < beam.channels ? wanted.channel : undefined;
  const { data, problem, retry, busy } = useCall(
    'holography.beam',
    { path, antenna, ddi, map, pol, channel, removePlane },
    { keepPrevious: true },
  );
  const toolbar = (
    <>
      <AntennaPicker names={antennas} value={antenna} onChange={(name) => set({ antenna: name })} />
      <Field label="DDI" inline>
        <Select choices={ddis} value={String(ddi)} onChange={(text) => set({ ddi: Number(text) })} />
      </Field>
      <Field label="Map" inline>
        <Select choices={maps} value={String(map)} onChange={(text) => set({ map: Number(text) })} />
      </Field>
      <Divider />
      <Field label="Correlation" inline>
        <Select
          choices={[{ value: '', label: 'parallel hands' }, ...beam.pols]}
          value={pol ?? ''}
          onChange={(name) => set({ pol: name || undefined })}
        />
      </Field>
      <Field label="Channel" inline>
        <NumberInput
          integer
          min={0}
          max={beam.channels - 1}
          width={52}
          placeholder="all"
          value={channel}
          onChange={(typed) => set({ channel: typed })}
        />
      </Field>
      <Checkbox
        label="Remove plane"
        hint="Subtract from the aperture phase the plane that a pointing error leaves."
        value={removePlane}
        onChange={(isOn) => set({ removePlane: isOn })}
      />
      <Spacer />
      {data && <LargestPhase view={data} />}
    </>
  );
  const settings = `${channel === undefined ? 'all channels' : `channel ${channel}`}, ${removePlane ? 'plane' : 'constant'} removed`;
  return (
    <ViewLayout toolbar={toolbar}>
      <Warnings
        warnings={[
          ...(contents.hasAstrohackFaults ? [ASTROHACK_CAUTION] : []),
          ...contents.warnings,
          ...(data?.cautions ?? []),
        ]}
      />
      {data ? (
        <BeamPanels path={path} view={data} settings={settings} busy={busy} />
      ) : (
        <Panel title="Beam" problem={problem} onRetry={retry}>
          <Loading />
        </Panel>
      )}
    </ViewLayout>
  );
}
