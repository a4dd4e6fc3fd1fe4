import type { Header, Observation, RowRange, Survey } from '@/api/holography/observation';
import { ProblemError } from '@/api/problem';
import { readHeader, readSetups } from '@/datasets/holography/header';
import { readRowIndex } from '@/datasets/holography/main-table';
import { mainTable, type Opened } from '@/datasets/holography/measurement-set';
import { astrohackDiameterM } from '@/science/holography/antennas';
import { mergeSurveys, surveyRows } from '@/science/holography/survey';

export function header(ms: Opened): Header {
  const read = readHeader(mainTable(ms));
  const antennas = read.antennas.map((antenna) =>
    antenna.diameterM > 0
      ? antenna
      : { ...antenna, diameterM: astrohackDiameterM(read.telescope, antenna.name) ?? NaN },
  );
  return { ...read, antennas };
}

export function survey({
  ms,
  range,
  mappingStateIds,
}: {
  ms: Opened;
  range: RowRange;
  mappingStateIds: readonly number[];
}): Survey {
  const table = mainTable(ms);
  const read = (name: string) => table.column(name).numbers(range[0], range[1] - range[0]);
  return surveyRows(
    { ...readRowIndex(table, range), intervalS: read('INTERVAL'), field: read('FIELD_ID') },
    mappingStateIds,
  );
}

export function observation(input: { ms: Opened; header: Header; parts: readonly Survey[] }): {
  observation: Observation;
  warnings: string[];
} {
  const table = mainTable(input.ms);
  const { scans, antennaIds } = mergeSurveys(input.parts);
  const { antennas, path } = input.header;
  for (const id of antennaIds) {
    if (antennas[id] && antennas[id].diameterM > 0) continue;
    const lack = antennas[id]
      ? `no DISH_DIAMETER for ${antennas[id].name}`
      : `no row ${id}, which the visibilities refer to`;
    throw new ProblemError('invalid', `${path}: its ANTENNA table has ${lack}. Mend that table.`);
  }
  const ddis = [...new Set(scans.filter(({ times }) => times.length > 1).map(({ ddi }) => ddi))].sort(
    (a, b) => a - b,
  );
  const held = scans.filter(({ ddi }) => ddis.includes(ddi));
  return {
    observation: { ...input.header, scans: held, antennaIds, setups: readSetups(table, ddis) },
    warnings: table.warnings,
  };
}
