import { plotTitle } from '@/api/scan/chart';
import { type ColumnName, formatValue, isNumeric, titleWithUnit } from '@/api/scan/columns';
import { scannedOptions } from '@/api/scan/options';
import { queryOptions, type QueryOptions } from '@/api/scan/query';
import type { TableRow } from '@/api/scan/table';
import type { PlotData, ScanSummary, Statistics } from '@/api/scan/types';
import { describeCounts, describeResidual, flagsOf, formatCount, resultsOf } from '@/api/scan/words';
import { counted } from '@/api/words';
import { figure } from './figure';
import { Markup, markup } from './html';

/** Some rows of a list that may be longer. */
export interface Listing {
  readonly total: number;
  readonly rows: readonly TableRow[];
}

export interface Report {
  readonly name: string;
  readonly summary: ScanSummary;
  readonly query: QueryOptions;
  readonly statistics: Statistics;
  readonly plots: readonly PlotData[];
  readonly results: Listing;
  readonly judged: Listing;
  readonly damaged: Listing;
}

const STYLE = new Markup(`
body { max-width: 1100px; margin: 32px auto; padding: 0 20px; color: #1a2230; background: #fff;
  font: 14px/1.45 system-ui, sans-serif; }
h1 { font-size: 22px; overflow-wrap: anywhere; } h2 { margin-top: 32px; font-size: 16px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 20px; }
dt, th, p { color: #5a6678; } dd { margin: 0; overflow-wrap: anywhere; }
.plots { display: flex; flex-wrap: wrap; gap: 16px; } figure { margin: 0; break-inside: avoid; }
figcaption { font-weight: 600; } svg { max-width: 100%; height: auto; }
table { width: 100%; border-collapse: collapse; font-size: 12.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 8px; border-bottom: 1px solid #e9ecf1; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: #fff; } .number { text-align: right; white-space: nowrap; }
.warning { padding: 8px 12px; border-radius: 6px; color: #8f5a00; background: #fdf2d8; }`);

const WHICH: ColumnName[] = ['run', 'event', 'time', 'pol'];
const FOUND: ColumnName[] = ['status', 'phi', 'phiError', 'theta', 'thetaError', 'peak', 'snr', 'residual'];

function section(title: string, { total, rows }: Listing, wanted: ColumnName[], { columns }: ScanSummary) {
  if (total === 0) return '';
  const names = wanted.filter((name) => columns[name]);
  const classOf = (name: ColumnName) => (isNumeric(name) ? 'number' : 'words');
  const cell = (row: TableRow) => (name: ColumnName) =>
    markup`<td class="${classOf(name)}">${formatValue(name, row[name])}</td>`;
  return markup`<h2>${title}</h2>
${rows.length < total ? markup`<p>The first ${formatCount(rows.length)} of ${formatCount(total)}.</p>` : ''}
<table><thead><tr>${names.map((name) => markup`<th class="${classOf(name)}">${titleWithUnit(name)}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${names.map(cell(row))}</tr>\n`)}</tbody></table>`;
}

function facts({ summary, query, statistics: { counts, residual }, results }: Report): Markup[] {
  const { rows, inputs, options, software, shard } = summary;
  const lines = {
    Results: `${formatCount(results.total)} of ${formatCount(rows)}${results.total > 0 ? `: ${describeCounts(counts)}` : ''}`,
    Residual: residual && `${describeResidual(residual)}, over ${counted(residual.count, 'result')}`,
    Selection: flagsOf(queryOptions, query).join(' ') || 'every result',
    Runs: inputs.map(({ name }) => name).join(', '),
    Share: shard?.join('/'),
    Options: [
      `--method=${options.method}`,
      ...flagsOf(scannedOptions, { ...options, method: undefined }),
    ].join(' '),
    'Scanned by': `Boresight ${software}`,
  };
  return Object.entries(lines).flatMap(([name, text]) =>
    text ? [markup`<dt>${name}</dt><dd>${text}</dd>\n`] : [],
  );
}

/** One page that needs no other file, runs no script and reaches no network. */
export function renderReport(report: Report): string {
  const { name, summary, plots } = report;
  const { rows, plannedRows } = summary;
  const unfinished = `This scan is unfinished: it has ${resultsOf(rows, plannedRows)}.`;
  const warnings = [...(rows < plannedRows ? [unfinished] : []), ...summary.warnings];
  const captioned = (data: PlotData) =>
    markup`<figure><figcaption>${plotTitle({ x: data.x, y: data.y ?? undefined })}</figcaption>${figure(data)}</figure>\n`;
  return markup`<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}</title><style>${STYLE}</style></head>
<body><h1>${name}</h1>
${warnings.map((warning) => markup`<p class="warning">${warning}</p>\n`)}
<dl>${facts(report)}</dl>
<h2>Plots</h2>
<p>A marker's colour gives the number of results on that spot; grey is what the selection leaves out.
Errors are statistical, and one standard deviation.</p>
<div class="plots">${plots.map(captioned)}</div>
${section('Verdicts and notes', report.judged, [...WHICH, 'status', 'verdict', 'note'], summary)}
${section('Damaged events', report.damaged, [...WHICH, 'problem'], summary)}
${section('Results', report.results, [...WHICH, ...FOUND], summary)}
</body></html>
`.text;
}
