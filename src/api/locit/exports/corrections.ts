// The exports that move antennas in an observatory's database or in a MeasurementSet.
import { ProblemError } from '../../problem';
import type { ExportOptions } from '../options';
import type { Antenna, Positions } from '../types';
import { type Export, signed } from './text';

/** One solution for each antenna, without those that are in doubt. */
function applicable({ solutions }: Positions, ddi: number | undefined) {
  const ddis = [...new Set(solutions.flatMap((solution) => solution.ddi ?? []))];
  if (ddis.length > 0 && (ddi === undefined ? ddis.length > 1 : !ddis.includes(ddi))) {
    throw new ProblemError(
      'usage',
      `The windows were fitted separately. Choose whose corrections to export with --export-ddi: ${ddis.join(', ')}.`,
    );
  }
  const chosen = solutions
    .filter((solution) => solution.ddi === null || ddi === undefined || solution.ddi === ddi)
    .flatMap(({ antenna, fit }) => (fit && !antenna.reference ? [{ antenna, fit }] : []));
  return {
    firm: chosen.filter(({ fit }) => !fit.doubtful),
    doubtful: chosen.filter(({ fit }) => fit.doubtful).map(({ antenna }) => antenna.name),
  };
}

function leftOut(names: readonly string[], file: string, why: string): string[] {
  return names.length > 0 ? [`The ${file} leaves out ${names.join(', ')}: ${why}.`] : [];
}

/** Input to the VLA's position database, which knows stations rather than antennas. */
export function parminator(
  positions: Positions,
  { correctionThreshold, exportDdi }: Pick<ExportOptions, 'correctionThreshold' | 'exportDdi'>,
): Export {
  const { firm, doubtful } = applicable(positions, exportDdi);
  const hasStation = ({ antenna }: { antenna: Antenna }) => /^\w[\w.:-]*$/.test(antenna.station);
  const lines = firm
    .filter(hasStation)
    .flatMap(({ antenna, fit }) =>
      [...fit.itrfM.value, fit.kM?.value ?? 0].flatMap((metres, at) =>
        Math.abs(metres) > correctionThreshold
          ? [`${antenna.station}, ,${'XYZK'[at]!},$${signed(metres, 4)}\n`]
          : [],
      ),
    );
  const stationless = firm.filter((entry) => !hasStation(entry)).map(({ antenna }) => antenna.name);
  return {
    text: `${lines.join('')}\n`,
    warnings: [
      ...leftOut(doubtful, 'parminator file', 'the solution is in doubt'),
      ...leftOut(stationless, 'parminator file', 'the station has no plain name'),
    ],
  };
}

/** For Python comments, which must hold no line break and no declaration of an encoding. */
const commentOn = (name: string) => name.replace(/[^\w .()-]/g, '?');

/** CASA reads `antenna` as a selection, in which commas, stars and the like mean something. */
const selectorOf = ({ id, name }: Antenna) =>
  /^([A-Za-z]\w*|\d+)$/.test(name) ? name : String(Math.trunc(id));

export function gencalCall(positions: Positions, { exportDdi }: Pick<ExportOptions, 'exportDdi'>): Export {
  const { firm, doubtful } = applicable(positions, exportDdi);
  const header = [
    "# Antenna position corrections from Boresight: ITRF X, Y, Z in metres. Their sign follows astrohack's",
    '# and has not been checked against CASA: apply them, solve again, and see that the errors shrink.',
    `# They are relative to ${commentOn(positions.referenceAntenna)}. Fill in vis and caltable.`,
    ...(positions.options.fitKterm ? ['# The k terms were fitted, but gencal cannot apply them.'] : []),
    ...doubtful.map((name) => `# Left out, because its solution is in doubt: ${commentOn(name)}`),
  ];
  // Given no antenna, gencal would fetch corrections of its own.
  const call =
    firm.length === 0
      ? ['# No antenna has a correction to apply.']
      : [
          'gencal(',
          "    vis='observation.ms',",
          "    caltable='observation.antpos',",
          "    caltype='antpos',",
          `    antenna='${firm.map(({ antenna }) => selectorOf(antenna)).join(',')}',`,
          '    parameter=[',
          ...firm.map(
            ({ antenna, fit }) =>
              `        ${fit.itrfM.value.map((metres) => signed(metres, 6)).join(', ')},  # ${commentOn(antenna.name)}`,
          ),
          '    ],',
          ')',
        ];
  return {
    text: `${[...header, ...call].join('\n')}\n`,
    warnings: leftOut(doubtful, 'gencal call', 'the solution is in doubt'),
  };
}
