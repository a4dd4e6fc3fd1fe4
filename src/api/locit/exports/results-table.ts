// astrohack's boxed table of fit results.
import type { ExportOptions } from '../options';
import { labelOf, rowOf, type SolutionRow } from '../rows';
import type { Positions } from '../types';
import { oneLine, signed } from './text';

const UNITS = { m: [1, 4], cm: [100, 2], mm: [1000, 1] } as const;

type Column = readonly [title: string, cell: (row: SolutionRow) => string];

function columnsOf({ options }: Positions, unit: ExportOptions['positionUnit']): Column[] {
  const [perMetre, places] = UNITS[unit];
  const measured = (value: number, error: number, decimals = 4) =>
    `${signed(value, decimals)} ± ${signed(error, decimals)}`;
  const length = (value: number, error: number) => measured(value * perMetre, error * perMetre, places);
  const columns: (Column | false)[] = [
    ['Antenna', ({ antenna, reference }) => (reference ? `${antenna} (ref)` : antenna)],
    ['Station', ({ station }) => station],
    options.combineDdis === 'no' && ['DDI', ({ ddi }) => String(ddi)],
    ['RMS [nsec]', ({ rms }) => rms!.toExponential(2).replace(/(?<=e[+-])(\d)$/, '0$1')],
    ['RMS [deg]', ({ phaseRms }) => phaseRms!.toFixed(1).padStart(5)],
    ['F. delay [nsec]', ({ delay, delayError }) => measured(delay!, delayError!)],
    ...['X', 'Y', 'Z'].map((axis, at): Column => [
      `${axis} offset [${unit}]`,
      ({ itrf, itrfError }) => length(itrf![at]!, itrfError![at]!),
    ]),
    options.fitKterm && [`K offset [${unit}]`, ({ k, kError }) => length(k ?? NaN, kError ?? NaN)],
    options.fitDelayRate && [
      'Rate [nsec/hour]',
      ({ rate, rateError }) => measured(rate ?? NaN, rateError ?? NaN),
    ],
  ];
  return columns.filter((column) => column !== false);
}

/** As Python centres: an odd space goes left in an odd width, and right in an even one. */
function centred(text: string, width: number): string {
  const spare = width - text.length;
  return text.padStart(text.length + Math.floor(spare / 2) + (spare & width & 1)).padEnd(width);
}

/** Warnings, and the reasons for missing antennas, follow the box. */
export function resultsTable(positions: Positions, unit: ExportOptions['positionUnit']): string {
  const columns = columnsOf(positions, unit);
  const rows = positions.solutions.filter(({ fit }) => fit).map(rowOf);
  const [titles, ...cells] = [
    columns.map(([title]) => title),
    ...rows.map((row) => columns.map(([, cell]) => oneLine(cell(row)))),
  ];
  const widths = titles.map((title, at) =>
    cells.reduce((most, line) => Math.max(most, line[at]!.length), title.length),
  );
  const rule = `+${widths.map((width) => '-'.repeat(width + 2)).join('+')}+`;
  const line = (texts: readonly string[]) =>
    `| ${texts.map((text, at) => centred(text, widths[at]!)).join(' | ')} |`;
  const notes = positions.solutions.flatMap((solution) => {
    const note = solution.fit ? solution.fit.warning : `No solution. ${solution.reason}`;
    return note ? [oneLine(`${labelOf(solution)}: ${note}`)] : [];
  });
  return `${[rule, line(titles), rule, ...cells.map(line), rule, ...notes].join('\n')}\n`;
}
