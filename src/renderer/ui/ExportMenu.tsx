import { Download, Image, Sheet } from 'lucide-react';
import { useState } from 'react';
import { saveFile } from '../files';
import { type FigureFormat, figureBounds, renderFigures } from '../plots/export';
import type { Figure } from '../plots/figure';
import { reportProblem } from '../workspace';
import { Button, IconButton } from './Button';
import { Dialog } from './Dialog';
import { Field } from './fields';
import { Muted, Row } from './layout';
import { NumberInput } from './ParsedInput';
import { Menu } from './Popover';
import { Segmented } from './Segmented';

export interface Exportable {
  readonly title: string;
  /** The file's name without its ending. By default, the title. */
  readonly exportName?: string;
  /** The event and the settings, printed under an exported figure. */
  readonly caption?: string;
  /** The numbers behind the panel, from `toCsv` or `columnsToCsv`. */
  readonly csv?: () => string | Promise<string>;
}

const SIDE = { integer: true, min: 200, max: 4000, width: 90 };
const FORMATS = [
  { value: 'png', label: 'PNG' },
  { value: 'svg', label: 'SVG' },
] as const;

interface FigureDialogProps {
  readonly figures: readonly Figure[];
  readonly name: string;
  readonly caption: string;
  readonly onClose: () => void;
}

function FigureDialog({ figures, name, caption, onClose }: FigureDialogProps) {
  const [format, setFormat] = useState<FigureFormat>('png');
  const [size, setSize] = useState(() => {
    const { width, height } = figureBounds(figures);
    return { width: 1200, height: Math.min(1200, Math.max(400, 50 * Math.round((24 * height) / width))) };
  });
  function save() {
    renderFigures(figures, { format, caption, ...size })
      .then((content) => saveFile(`${name}.${format}`, content))
      .catch(reportProblem);
    onClose();
  }
  const confirm = (
    <Button type="submit" variant="primary">
      Save
    </Button>
  );
  return (
    <Dialog title="Export figure" width={380} onClose={onClose} onSubmit={save} actions={confirm}>
      <Row>
        <Field label="Width" unit="px">
          <NumberInput
            {...SIDE}
            value={size.width}
            onChange={(width = size.width) => setSize({ ...size, width })}
          />
        </Field>
        <Field label="Height" unit="px">
          <NumberInput
            {...SIDE}
            value={size.height}
            onChange={(height = size.height) => setSize({ ...size, height })}
          />
        </Field>
        <Field label="Format">
          <Segmented label="Format" choices={FORMATS} value={format} onChange={setFormat} />
        </Field>
      </Row>
      <Muted>The figure is drawn afresh at this size, with the present zoom and theme.</Muted>
    </Dialog>
  );
}

export function ExportMenu({
  figures,
  title,
  exportName,
  caption,
  csv,
}: Exportable & { readonly figures: readonly Figure[] }) {
  const [asking, setAsking] = useState(false);
  const name = exportName ?? title.toLowerCase().replaceAll(' ', '-');
  const saveCsv = async () => saveFile(`${name}.csv`, await csv!());
  const items = [
    ...(figures.length > 0
      ? [{ label: 'Figure as PNG or SVG…', icon: Image, run: () => setAsking(true) }]
      : []),
    ...(csv
      ? [{ label: 'Numbers as CSV', icon: Sheet, run: () => void saveCsv().catch(reportProblem) }]
      : []),
  ];
  if (items.length === 0) return null;
  return (
    <>
      <Menu trigger={<IconButton icon={Download} label="Export" />} items={items} />
      {asking && (
        <FigureDialog
          figures={figures}
          name={name}
          caption={[title, caption].filter(Boolean).join(' · ')}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
