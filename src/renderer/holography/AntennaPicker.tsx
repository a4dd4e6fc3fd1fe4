import { ChevronLeft, ChevronRight } from 'lucide-react';
import { Field, IconButton, Select } from '../ui';
import { useShortcuts } from '../workspace';

interface AntennaPickerProps {
  readonly names: readonly string[];
  readonly value: string;
  readonly onChange: (name: string) => void;
}

export function AntennaPicker({ names, value, onChange }: AntennaPickerProps) {
  const step = (by: number) => () => onChange(names.at((names.indexOf(value) + by) % names.length)!);
  useShortcuts('Holography', [
    { keys: ['ArrowRight'], does: 'Next antenna', run: step(1) },
    { keys: ['ArrowLeft'], does: 'Previous antenna', run: step(-1) },
  ]);
  return (
    <>
      <Field label="Antenna" inline>
        <Select choices={names} value={value} onChange={onChange} />
      </Field>
      <IconButton icon={ChevronLeft} label="Previous antenna" onClick={step(-1)} />
      <IconButton icon={ChevronRight} label="Next antenna" onClick={step(1)} />
    </>
  );
}
