import type { GainOptions } from '@/api/locit/options';
import type { Antenna, AntennaGains, GainTable, Phases } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import { openTable, type Table } from '@/formats/casa/table';
import { calibrationType, isGainTable } from '../table/flavour';
import { type GainRow, readGainRows } from './gain-rows';
import { relativeTo, usualReference, usualRows } from './references';
import { antennaChooser, ascending, ddiChooser } from './selection';
import { readAntennas, readSources, readTelescope, readWindow } from './subtables';

type Band = ReturnType<typeof readWindow>;

function openGainTable(path: string): Table {
  const table = openTable(path);
  if (isGainTable(table)) return table;
  const type = calibrationType(table);
  const found =
    type === null ? 'is not a CASA calibration table' : `is a calibration table of the type "${type}"`;
  throw new ProblemError(
    'invalid',
    `${path} ${found}. Use the table of antenna gains (G Jones) that gaincal wrote.`,
  );
}

function phasesOf(rows: readonly GainRow[], polarisation: number): Phases {
  const good = rows.filter(({ phaseRad }) => Number.isFinite(phaseRad[polarisation]));
  return {
    timeMjd: new Float64Array(good.map(({ timeMjd }) => timeMjd)),
    phaseRad: new Float32Array(good.map(({ phaseRad }) => phaseRad[polarisation]!)),
    fieldId: new Int32Array(good.map(({ fieldId }) => fieldId)),
    errorRad: new Float32Array(good.map(({ errorRad }) => errorRad[polarisation]!)),
  };
}

/** Gives the phases of an antenna and window, by polarisation. */
function indexed(rows: readonly GainRow[]): (antennaId: number, ddi: number) => Phases[] {
  const groups = new Map<string, GainRow[]>();
  for (const row of rows) {
    const key = `${row.antennaId} ${row.ddi}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return (antennaId, ddi) =>
    [0, 1].map((polarisation) => phasesOf(groups.get(`${antennaId} ${ddi}`) ?? [], polarisation));
}

function lacksAntennas({ path }: Table): ProblemError {
  return new ProblemError(
    'damaged',
    `${path} has gains of antennas that its ANTENNA table lacks. Use a whole copy of it.`,
  );
}

function checkRows(table: Table, rows: readonly GainRow[], antennaCount: number): void {
  const wide = rows.find(({ channels }) => channels > 1);
  if (wide) {
    throw new ProblemError(
      'invalid',
      `${table.path} has ${wide.channels} channels in window ${wide.ddi}, and the fit needs one gain per window. Choose other windows with --ddi.`,
    );
  }
  const stray = rows.find(
    ({ antennaId, referenceId }) => antennaId < 0 || Math.max(antennaId, referenceId) >= antennaCount,
  );
  if (stray) throw lacksAntennas(table);
}

/** Only rows of fields with a fixed place on the sky can be fitted. */
function withSources(table: Table, rows: readonly GainRow[]) {
  const { sources, unusable } = readSources(table);
  const known = new Set(sources.map(({ id }) => id));
  const lost = ascending(rows.map(({ fieldId }) => fieldId)).filter((id) => !known.has(id));
  const warnings = lost
    .slice(0, 10)
    .map((id) => `The gains of field ${id} are left out: ${unusable.get(id) ?? 'the FIELD table lacks it'}.`);
  return { sources, rows: rows.filter(({ fieldId }) => known.has(fieldId)), warnings };
}

/** Files rows by antenna and window, apart by how they are linked to the usual reference. */
function arrange(
  rows: readonly GainRow[],
  antennas: readonly Antenna[],
  wanted: readonly Antenna[],
  windows: readonly Band[],
  asAstrohack: boolean,
) {
  const { id: referenceId, name } = antennas.find(({ reference }) => reference)!;
  function layOut(usual: readonly GainRow[], converted: readonly GainRow[]) {
    const [phasesAt, convertedAt] = [indexed(usual), indexed(converted)];
    return (antenna: Antenna): AntennaGains => ({
      antenna,
      windows: windows.map((window) => ({
        ...window,
        phases: phasesAt(antenna.id, window.ddi),
        rereferenced: convertedAt(antenna.id, window.ddi),
      })),
    });
  }
  const others = rows.filter((row) => row.referenceId !== referenceId && row.referenceId >= 0);
  const { linked, rest } = relativeTo(others, () => referenceId);
  const { usual, warnings } = usualRows(rows, { id: referenceId, name }, asAstrohack);
  const gainsOf = layOut(usual, linked);
  // A stand-in's own phase need not be zero: CASA can hold it at its last value.
  const detoured = relativeTo(rest, (row) => row.referenceId).linked.filter(
    (row) => row.antennaId !== row.referenceId,
  );
  const detours = ascending(rest.map((row) => row.referenceId)).map((id) => {
    const isVia = (row: GainRow) => row.referenceId === id;
    return {
      standIn: gainsOf(antennas[id]!),
      rows: rest.filter(isVia).length,
      antennas: wanted.map(layOut(detoured.filter(isVia), [])),
    };
  });
  if (linked.length > 0)
    warnings.push(
      `${linked.length} rows have another reference antenna. The robust fit converts them to ${name}.`,
    );
  return { antennas: wanted.map(gainsOf), detours, warnings };
}

/** The gain phases of the chosen antennas and windows, relative to the table's usual reference antenna. */
export function readGainTable(path: string, options: GainOptions): GainTable {
  const table = openGainTable(path);
  const { rows: all, phaseless } = readGainRows(table);
  const referenceId = usualReference(all);
  if (referenceId === undefined)
    throw new ProblemError('invalid', `${path} holds no gains. Check that gaincal found solutions.`);
  const antennas = readAntennas(table, referenceId);
  const referenceAntenna = antennas[referenceId]?.name;
  if (referenceAntenna === undefined) throw lacksAntennas(table);
  const isWanted = antennaChooser(
    path,
    options,
    antennas.map(({ name }) => name),
  );
  const present = ascending(all.map(({ ddi }) => ddi));
  const ddis = present.filter(ddiChooser(path, options, present));
  const chosen = all.filter(({ ddi }) => ddis.includes(ddi));
  checkRows(table, chosen, antennas.length);

  const { sources, rows, warnings } = withSources(table, chosen);
  const windowTable = table.subtable('SPECTRAL_WINDOW');
  const asAstrohack = options.compat !== undefined;
  const windows = ddis.map((ddi) => readWindow(windowTable, ddi, asAstrohack));
  const arranged = arrange(
    rows,
    antennas,
    antennas.filter(({ name }) => isWanted(name)),
    windows,
    asAstrohack,
  );
  const times = ascending(all.map(({ timeMjd }) => timeMjd));
  if (phaseless > 0)
    warnings.push(`${phaseless} unflagged gains are NaN, infinite or zero, and are left out.`);
  return {
    ...arranged,
    observation: {
      ...readTelescope(table, [times[0]!, times.at(-1)!]),
      referenceAntenna,
      epochMjd: times[0]!,
      sources,
    },
    warnings: [...table.warnings, ...warnings, ...arranged.warnings],
  };
}
