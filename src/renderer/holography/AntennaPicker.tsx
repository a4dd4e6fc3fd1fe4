import { ChevronLeft, ChevronRight } from 'lucide-react';
import { Field, IconButton, Select } from '../ui';
import { neighbourOf, useStepKeys } from '../workspace/step-keys';

interface AntennaPickerProps {
  readonly names: readonly string[];
  readonly value: string;
  readonly onChange: (name: string) => void;
}

export function AntennaPicker({ names, value, onChange }: AntennaPickerProps) {
  const step = (by: 1 | -1) => onChange(neighbourOf(names, value, by)!);
  useStepKeys('Holography', 'antenna', step);
  return (
    <>
      <Field label="Antenna" inline>
        <Select choices={names} value={value} onChange={onChange} />
      </Field>
      <IconButton icon={ChevronLeft} label="Previous antenna" onClick={() => step(-1)} />
      <IconButton icon={ChevronRight} label="Next antenna" onClick={() => step(1)} />
    </>
  );
}
