import type { GainSummary } from '@/api/locit/methods';
import { fitOptions } from '@/api/locit/options';
import type { OptionInputs } from '@/api/options';
import { Checkbox, Field, OptionsForm, Section, Select } from '../ui';

export type FitChoices = OptionInputs<typeof fitOptions>;

interface FitFormProps {
  readonly summary: GainSummary | undefined;
  readonly choices: FitChoices;
  readonly onChange: (choices: FitChoices) => void;
}

const WINDOW_MODES = [
  { value: 'simple', label: 'Together (simple)' },
  { value: 'no', label: 'Each alone (no)' },
  { value: 'difference', label: 'Difference of two' },
] as const;

function polarisationChoices(names: readonly string[] = []) {
  const [first, second] = names[0] === 'X' ? (['X', 'Y'] as const) : (['R', 'L'] as const);
  return [
    { value: 'both', label: 'Both' },
    { value: first, label: names[0] ?? first },
    { value: second, label: names[1] ?? second },
  ] as const;
}

function WindowChoice({ summary, choices, onChange }: FitFormProps) {
  const all = summary?.windows.map(({ ddi }) => String(ddi)) ?? [];
  const chosen = choices.ddi?.includes('all') === false ? choices.ddi : all;
  return summary?.windows.map(({ ddi, frequencyHz }) => {
    const isChosen = chosen.includes(String(ddi));
    return (
      <Checkbox
        key={ddi}
        label={`DDI ${ddi}, ${(frequencyHz / 1e9).toFixed(3)} GHz`}
        value={isChosen}
        disabled={isChosen && chosen.length === 1}
        onChange={(on) =>
          onChange({
            ...choices,
            ddi: all.filter((one) => (one === String(ddi) ? on : chosen.includes(one))),
          })
        }
      />
    );
  });
}

export function FitForm(props: FitFormProps) {
  const { summary, choices, onChange } = props;
  const form = { options: fitOptions, values: choices, onChange };
  const isCompatible = choices.compat !== undefined;
  const isRobust = !isCompatible && choices.robust !== false;
  return (
    <>
      <Section title="Model">
        <OptionsForm {...form} only={['fitKterm', 'fitDelayRate']} />
      </Section>
      <Section title="Data">
        <OptionsForm {...form} only={['elevationLimit', 'ant']} />
        <Field label="Polarisation" hint={fitOptions.polarization.help}>
          <Select
            choices={polarisationChoices(summary?.polarisations)}
            value={choices.polarization ?? 'both'}
            onChange={(polarization) => onChange({ ...choices, polarization })}
          />
        </Field>
        <Field label="Combine windows" hint={fitOptions.combineDdis.help}>
          <Select
            choices={WINDOW_MODES}
            value={choices.combineDdis ?? 'simple'}
            onChange={(combineDdis) => onChange({ ...choices, combineDdis })}
          />
        </Field>
        <WindowChoice {...props} />
      </Section>
      <Section title="Method">
        <Checkbox
          label="Robust"
          hint={fitOptions.robust.help}
          value={isRobust}
          disabled={isCompatible}
          onChange={(robust) => onChange({ ...choices, robust })}
        />
        <Checkbox
          label="Convert other references"
          hint={fitOptions.rereference.help}
          value={choices.rereference ?? isRobust}
          onChange={(rereference) =>
            onChange({ ...choices, rereference: rereference === isRobust ? undefined : rereference })
          }
        />
        <Checkbox
          label="Reproduce astrohack"
          hint={fitOptions.compat.help}
          value={isCompatible}
          onChange={(on) => onChange({ ...choices, compat: on ? 'astrohack' : undefined })}
        />
      </Section>
    </>
  );
}
