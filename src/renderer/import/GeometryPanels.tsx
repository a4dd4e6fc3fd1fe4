import { RadioTower } from 'lucide-react';
import { useMemo } from 'react';
import type { Channel } from '@/api/events/types';
import type { ImportPreview } from '@/api/import/types';
import { Button, type Column, Empty, fixed, Panel, PanelGrid, Segmented, Table } from '../ui';
import { ArrayPicture, type Marked } from './ArrayPicture';
import { ColumnsTable } from './ColumnsTable';
import type { Reading } from './useImportChoices';

const LAYOUT_NAMES = {
  preset: 'PUEO preset: nominal, not surveyed',
  qrh: 'qrh.dat',
  cartesian: 'Cartesian',
  cylindrical: 'Cylindrical',
  nuradio: 'NuRadio detector file',
};
const POSITION_CHOICES = [
  { value: 'phase', label: 'Phase centres', hint: 'The positions are used as they stand.' },
  { value: 'face', label: 'Horn faces', hint: "PUEO's rule: each is moved 0.3 m towards the axis." },
] as const;

const measured = (
  key: string,
  unit: string,
  decimals: number,
  value: (channel: Channel) => number | null,
): Column<Channel> => ({
  key,
  title: key,
  unit,
  width: 58,
  value,
  cell: (channel) => fixed(value(channel), decimals),
});
const CHANNEL_COLUMNS: Column<Channel>[] = [
  { key: 'label', title: 'Channel', align: 'left', width: 66, value: ({ label }) => label },
  { key: 'pol', title: 'Pol', align: 'left', width: 40, value: ({ pol }) => pol },
  ...(['x', 'y', 'z'] as const).map((axis, at) => measured(axis, 'm', 3, ({ positionM }) => positionM[at]!)),
  { ...measured('Azimuth', '°', 1, ({ azimuthDeg }) => azimuthDeg), width: 82 },
  { ...measured('Cable', 'ns', 2, ({ delayNs }) => delayNs), width: 76 },
];

interface GeometryPanelsProps {
  readonly preview: ImportPreview;
  readonly busy: boolean;
  readonly reading: Reading;
  readonly onCorrect: (reading: Reading) => void;
}

export function GeometryPanels({
  preview: { geometry, stored },
  busy,
  reading,
  onCorrect,
}: GeometryPanelsProps) {
  const groups = useMemo<Marked[]>(() => {
    const labels = new Set(stored);
    // A channel map may add the polarisation to the label of a geometry's antenna.
    const isStored = ({ label }: Channel) =>
      labels.size === 0 || ['', 'H', 'V'].some((pol) => labels.has(label + pol));
    const channels = geometry?.channels ?? [];
    return [
      {
        name: 'Left out',
        colour: (theme) => theme.warning,
        channels: channels.filter((one) => !isStored(one)),
      },
      { name: 'Imported', colour: (theme) => theme.accent, channels: channels.filter(isStored) },
    ];
  }, [geometry, stored]);
  if (!geometry) {
    return (
      <Panel title="Geometry" busy={busy}>
        <Empty icon={RadioTower} title="Where are the antennas?">
          Drop a geometry table, qrh.dat or a NuRadio detector file here, or take the PUEO preset.
        </Empty>
      </Panel>
    );
  }
  const { columns, understood, channels } = geometry;
  const layout = understood && LAYOUT_NAMES[understood.layout];
  const actions = (
    <>
      {Object.keys(reading).length > 0 && <Button onClick={() => onCorrect({})}>Reset</Button>}
      <Segmented
        label="The positions are"
        choices={POSITION_CHOICES}
        value={reading.positions ?? understood?.positions ?? 'phase'}
        onChange={(positions) => onCorrect({ ...reading, positions })}
      />
    </>
  );
  const hasColumns = columns.length > 0;
  return (
    <PanelGrid
      columns="minmax(480px, 1.1fr) 1fr"
      rows="1fr 1fr"
      areas={[hasColumns ? 'columns above' : 'channels above', 'channels side']}
    >
      {hasColumns && (
        <Panel area="columns" title="Columns" subtitle={layout} actions={actions} busy={busy} padded>
          <ColumnsTable
            columns={columns}
            onChange={(geometryColumns) => onCorrect({ ...reading, geometryColumns })}
          />
        </Panel>
      )}
      <Panel area="channels" title="Channels" subtitle={hasColumns ? 'Phase centres, as understood' : layout}>
        <Table label="Channels of the geometry" columns={CHANNEL_COLUMNS} rows={channels} />
      </Panel>
      {(['above', 'side'] as const).map((view) => (
        <Panel
          key={view}
          area={view}
          title={view === 'above' ? 'From above' : 'From the side'}
          exportName={`array-${view}`}
        >
          {channels.length > 0 ? (
            <ArrayPicture view={view} groups={groups} />
          ) : (
            <Empty>No positions could be read.</Empty>
          )}
        </Panel>
      ))}
    </PanelGrid>
  );
}
