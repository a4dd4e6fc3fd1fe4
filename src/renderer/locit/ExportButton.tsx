import { Download } from 'lucide-react';
import { useState } from 'react';
import { z } from 'zod';
import { EXPORT_FORMATS, type ExportFormat, exportText } from '@/api/locit/exports/formats';
import { exportOptions } from '@/api/locit/options';
import type { Positions } from '@/api/locit/types';
import { type OptionInputs, optionShape } from '@/api/options';
import { baseName, besideDataset, saveFile } from '../files';
import { Button, Dialog, Field, OptionsForm, Segmented, Select, Warnings } from '../ui';
import { useViewState } from '../workspace';
import styles from './locit.module.css';

const FORMATS = {
  resultsTable: { label: 'Results table', ending: 'fit_results.txt', only: ['positionUnit'] },
  parminator: { label: 'Parminator', ending: 'parminator.PAR', only: ['correctionThreshold'] },
  csv: { label: 'CSV', ending: 'positions.csv', only: [] },
  gencal: { label: 'CASA gencal', ending: 'gencal.py', only: [] },
} as const;

interface ExportDialogProps {
  readonly path: string;
  readonly positions: Positions;
  readonly onClose: () => void;
}

function ExportDialog({ path, positions, onClose }: ExportDialogProps) {
  const [format, setFormat] = useViewState<ExportFormat>('exportFormat', 'resultsTable');
  const [values, setValues] = useViewState<OptionInputs<typeof exportOptions>>('exportOptions', {});
  const ddis = [...new Set(positions.solutions.flatMap(({ ddi }) => ddi ?? []))];
  const exportDdi = ddis.find((ddi) => ddi === values.exportDdi) ?? ddis[0];
  const { text, warnings } = exportText(
    format,
    positions,
    z.object(optionShape(exportOptions)).parse({ ...values, exportDdi }),
  );
  const { ending, only } = FORMATS[format];
  const action = (
    <Button type="submit" variant="primary">
      Save file
    </Button>
  );
  const save = () => void saveFile(baseName(besideDataset(path, ending)), text).then(onClose);
  return (
    <Dialog title="Export solutions" width={900} onClose={onClose} onSubmit={save} actions={action}>
      <Segmented
        label="Format"
        choices={EXPORT_FORMATS.map((value) => ({ value, label: FORMATS[value].label }))}
        value={format}
        onChange={setFormat}
      />
      {only.length > 0 && (
        <OptionsForm options={exportOptions} only={only} values={values} onChange={setValues} />
      )}
      {ddis.length > 1 && (format === 'parminator' || format === 'gencal') && (
        <Field label="Window (DDI)" inline>
          <Select
            choices={ddis.map(String)}
            value={String(exportDdi)}
            onChange={(ddi) => setValues({ ...values, exportDdi: Number(ddi) })}
          />
        </Field>
      )}
      <Warnings warnings={warnings} />
      <pre className={styles.preview} role="region" aria-label="Preview" tabIndex={0}>
        {text.trim() ? text : 'No correction is above the threshold.'}
      </pre>
    </Dialog>
  );
}

export function ExportButton({
  path,
  positions,
}: {
  readonly path: string;
  readonly positions: Positions | undefined;
}) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={Download} disabled={!positions} onClick={() => setOpen(true)}>
        Export solutions…
      </Button>
      {isOpen && positions && (
        <ExportDialog path={path} positions={positions} onClose={() => setOpen(false)} />
      )}
    </>
  );
}
