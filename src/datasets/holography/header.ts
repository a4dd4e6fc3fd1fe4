import type { Antenna, Field, Header, Setup } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import type { Column, Table } from '@/formats/casa/table';
import { safeAntennaNames } from '../astrohack/antenna-names';
import { cellIn } from '../table/units';

/** By CORR_TYPE, which counts from 1. */
const POL_NAMES = 'I Q U V RR RL LR LL XX XY YX YY RX RY LX LY XR XL YR YL PP PQ QP QQ'.split(' ');

export function isMappingIntent(mode: string): boolean {
  return (
    mode.includes('MAP_ANTENNA_SURFACE') &&
    !mode.includes('REFERENCE') &&
    !mode.includes('SYSTEM_CONFIGURATION')
  );
}

function optionalColumn(ms: Table, subtable: string, name: string): Column | undefined {
  const table = ms.hasSubtable(subtable) ? ms.subtable(subtable) : undefined;
  return table?.has(name) && table.rows > 0 ? table.column(name) : undefined;
}

function firstPair(column: Column | undefined, row: number): [number, number] | null {
  const [first, second] = column?.numbers(row, 1) ?? [];
  return first === undefined || second === undefined ? null : [first, second];
}

function readAntennas(ms: Table): Antenna[] {
  const table = ms.subtable('ANTENNA');
  const stations = optionalColumn(ms, 'ANTENNA', 'STATION')?.strings();
  const diametersM = optionalColumn(ms, 'ANTENNA', 'DISH_DIAMETER')?.numbers();
  return safeAntennaNames(table.column('NAME').strings()).map((name, id) => {
    const [x = NaN, y = NaN, z = NaN] = table.column('POSITION').numbers(id, 1);
    return { name, station: stations?.[id] ?? '', positionM: [x, y, z], diameterM: diametersM?.[id] ?? NaN };
  });
}

function readFields(ms: Table): Field[] {
  const directions = optionalColumn(ms, 'FIELD', 'PHASE_DIR');
  const names = optionalColumn(ms, 'FIELD', 'NAME')?.strings() ?? [];
  return names.map((name, id) => ({ name, phaseCentreRad: firstPair(directions, id) }));
}

export function readHeader(ms: Table): Header {
  if (!['TIME', 'ANTENNA1', 'DATA_DESC_ID', 'FLAG'].every((name) => ms.has(name))) {
    throw new ProblemError(
      'invalid',
      `${ms.path} is a CASA table, but not a MeasurementSet. Name the holography observation's .ms folder.`,
    );
  }
  const modes = optionalColumn(ms, 'STATE', 'OBS_MODE')?.strings() ?? [];
  return {
    path: ms.path,
    rows: ms.rows,
    pointingRows: ms.hasSubtable('POINTING') ? ms.subtable('POINTING').rows : 0,
    telescope: optionalColumn(ms, 'OBSERVATION', 'TELESCOPE_NAME')?.strings(0, 1)[0] ?? '',
    timeRange: firstPair(optionalColumn(ms, 'OBSERVATION', 'TIME_RANGE'), 0),
    antennas: readAntennas(ms),
    fields: readFields(ms),
    mappingStateIds: [...modes.keys()].filter((id) => isMappingIntent(modes[id]!)),
    dataColumns: ['CORRECTED_DATA', 'DATA'].filter((name) => ms.has(name)),
  };
}

export function readSetups(ms: Table, ddis: readonly number[]): Setup[] {
  const descriptions = ms.subtable('DATA_DESCRIPTION');
  const [windows, polarisations] = [ms.subtable('SPECTRAL_WINDOW'), ms.subtable('POLARIZATION')];
  return ddis.map((ddi) => {
    const idIn = (column: string) => descriptions.column(column).numbers(ddi, 1)[0]!;
    const window = idIn('SPECTRAL_WINDOW_ID');
    const frequenciesHz = cellIn('Hz', windows.column('CHAN_FREQ'), window);
    const types = polarisations.column('CORR_TYPE').numbers(idIn('POLARIZATION_ID'), 1);
    if (
      types.length === 0 ||
      frequenciesHz.length === 0 ||
      !frequenciesHz.every((hz) => hz > 0 && hz < Infinity)
    ) {
      throw new ProblemError(
        'invalid',
        `${ms.path}: DDI ${ddi} has no usable frequencies or correlations. Check its SPECTRAL_WINDOW and POLARIZATION tables.`,
      );
    }
    const channelWidthHz = Math.abs(cellIn('Hz', windows.column('CHAN_WIDTH'), window)[0] ?? 0);
    return {
      ddi,
      frequenciesHz,
      channelWidthHz,
      pols: Array.from(types, (type) => POL_NAMES[type - 1] ?? String(type)),
    };
  });
}
