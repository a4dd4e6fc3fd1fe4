import type { GainOptions } from '@/api/locit/options';
import type { Gains, Phases } from '@/api/locit/types';
import { ProblemError } from '@/api/problem';
import { openTable, type Table } from '@/formats/casa/table';
import { calibrationType, isGainTable } from '../table/flavour';
import { type GainRow, readGainRows, rereferenced, usualReference } from './gain-rows';
import { antennaChooser, ascending, ddiChooser } from './selection';
import { readAntennas, readSources, readTelescope, readWindow } from './subtables';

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
  if (stray)
    throw new ProblemError(
      'damaged',
      `${table.path} has gains of antennas that its ANTENNA table lacks. Use a whole copy of it.`,
    );
}

function referenceWarnings(name: string, others: number, converted: number, total: number): string[] {
  if (others === 0) return [];
  return [
    `${others} of ${total} rows have another reference antenna than ${name}. ${converted} of them can be ` +
      `converted, which the robust fit does; the rest are left out.`,
  ];
}

/** The gain phases of the chosen antennas and windows, relative to the table's usual reference antenna. */
export function readGainTable(path: string, options: GainOptions): Gains {
  const table = openGainTable(path);
  const { rows: all, phaseless } = readGainRows(table);
  if (all.length === 0)
    throw new ProblemError('invalid', `${path} holds no gains. Check that gaincal found solutions.`);
  const referenceId = usualReference(all);
  if (referenceId < 0)
    throw new ProblemError('invalid', `${path} names no reference antenna. Run gaincal again with refant.`);
  const antennas = readAntennas(table, referenceId);
  const isAntennaWanted = antennaChooser(
    path,
    options,
    antennas.map(({ name }) => name),
  );
  const present = ascending(all.map(({ ddi }) => ddi));
  const ddis = present.filter(ddiChooser(path, options, present));
  const chosen = all.filter(({ ddi }) => ddis.includes(ddi));
  checkRows(table, chosen, antennas.length);

  const { sources, unusable } = readSources(table);
  const known = new Set(sources.map(({ id }) => id));
  const rows = chosen.filter(({ fieldId }) => known.has(fieldId));
  const lost = ascending(chosen.map(({ fieldId }) => fieldId)).filter((id) => !known.has(id));
  const others = rows.filter((row) => row.referenceId !== referenceId && row.referenceId >= 0);
  const converted = rereferenced(others, referenceId);
  const [usualPhases, convertedPhases] = [
    indexed(rows.filter((row) => row.referenceId === referenceId)),
    indexed(converted),
  ];
  const windowTable = table.subtable('SPECTRAL_WINDOW');
  const windows = ddis.map((ddi) => readWindow(windowTable, ddi, options.compat !== undefined));

  const times = ascending(all.map(({ timeMjd }) => timeMjd));
  const referenceAntenna = antennas[referenceId]?.name ?? String(referenceId);
  return {
    observation: {
      ...readTelescope(table, [times[0]!, times.at(-1)!]),
      referenceAntenna,
      epochMjd: times[0]!,
      sources,
    },
    antennas: antennas
      .filter(({ name }) => isAntennaWanted(name))
      .map((antenna) => ({
        antenna,
        windows: windows.map((window) => ({
          ...window,
          phases: usualPhases(antenna.id, window.ddi),
          rereferenced: convertedPhases(antenna.id, window.ddi),
        })),
      })),
    warnings: [
      ...table.warnings,
      ...(phaseless > 0 ? [`${phaseless} unflagged gains are NaN, infinite or zero, and are left out.`] : []),
      ...referenceWarnings(referenceAntenna, others.length, converted.length, rows.length),
      ...lost
        .slice(0, 10)
        .map(
          (id) => `The gains of field ${id} are left out: ${unusable.get(id) ?? 'the FIELD table lacks it'}.`,
        ),
    ],
  };
}
