import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { parseSheet, Table } from '@/formats/table';

const COLUMNS = {
  label: { names: ['channel'], required: true },
  x: { names: ['x'], unit: 'm', required: true },
  delay: { names: ['cable delay'], unit: 'ns', required: true },
};
const CLEAN = 'channel,x_m,cable_delay_ns\n7,1.234,1250.5\n8,-0.5,714\n9,12,0.125\n';
const EXPECTED = { labels: ['7', '8', '9'], x: [1.234, -0.5, 12], delay: [1250.5, 714, 0.125] };

function read(content) {
  const table = new Table(parseSheet(Buffer.from(content), 'a.csv'), COLUMNS).checked();
  const numbers = (key) => Array.from(table.get(key).numbers(), (value) => Number(value.toPrecision(12)));
  return { labels: table.get('label').labels(), x: numbers('x'), delay: numbers('delay') };
}

const [HEADER, ...ROWS] = CLEAN.trim().split('\n');
const BODY = ROWS.join('\n');
const separated = (separator, text = CLEAN) => text.replaceAll(',', separator);
const continental = (separator) => separated(separator).replaceAll('.', ',');
const zipped = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));

const workbook = (name) => readFileSync(`test/fixtures/tables/${name}`);
const excelRow = (cells, row) =>
  `<row r="${row + 2}">${cells.map((cell, at) => `<c r="${'BCD'[at]}${row + 2}"${row ? `><v>${cell}</v>` : ` t="s"><v>${at}</v>`}</c>`).join('')}</row>`;
const EXCEL = {
  'xl/sharedStrings.xml': HEADER.split(',')
    .map((title) => `<si><t>${title}</t></si>`)
    .join(''),
  'xl/worksheets/sheet1.xml': [HEADER, ...ROWS].map((line, row) => excelRow(line.split(','), row)).join(''),
  'xl/worksheets/sheet2.xml': '<sheetData/>',
};
const openCell = (cell) =>
  `<table:table-cell${Number.isNaN(Number(cell)) ? '' : ` office:value="${cell}"`}><text:p>${cell.replace(/\.\d+/, '')}</text:p></table:table-cell>`;
const openRow = (line) =>
  `<table:table-row>${line.split(',').map(openCell).join('')}<table:table-cell table:number-columns-repeated="1021"/></table:table-row>`;

describe('a table gives the same values when saved with', () => {
  it.each(
    Object.entries({
      'a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
      'CR alone': CLEAN.replaceAll('\n', '\r'),
      'UTF-16 and tabs': Buffer.from(`\ufeff${separated('\t')}`, 'utf16le'),
      'big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      "Windows' Latin": Buffer.from(`Mesuré à 20 °C\n${CLEAN}`, 'latin1'),
      'semicolons and decimal commas': continental(';'),
      'tabs and decimal commas': continental('\t'),
      'spaces and decimal commas': continental(' '),
      'quoted decimal commas': CLEAN.replace(/-?\d+\.\d+/g, (number) => `"${number.replace('.', ',')}"`),
      'thousands separators': CLEAN.replace('1250.5', '"1,250.5"'),
      'continental thousands': continental(';').replace('1250,5', '1.250,5'),
      'aligned spaces and units in brackets': `  channel   x (m)  cable_delay [ns]\n${separated('    ', BODY)}`,
      'aligned titles of several words': `Channel   X (m)   Cable delay (ns)\n${separated('    ', BODY)}`,
      'titles of several words between single spaces': `channel x m cable delay ns\n${separated(' ', BODY)}`,
      'runs of tabs': `channel\tx\tcable_delay\n${separated('\t\t', BODY)}`,
      'a Markdown table': `| ${separated(' | ', HEADER)} |\n|--|--|--|\n${ROWS.map((row) => `| ${separated(' | ', row)} |`).join('\n')}`,
      'a line for Excel': `sep=;\n${separated(';')}`,
      'every line in one cell': CLEAN.replace(/.+/g, '"$&"'),
      'a header in a comment': `# x is measured from the mast\n# ${separated(' ')}`,
      'a header that starts with a hash': `#${CLEAN}`,
      'comments and blank rows': `% survey\n${HEADER}\n\n${ROWS[0]} # moved\n,,\n# x, y, z\n${ROWS[1]}\n${ROWS[2]}\n`,
      'title rows': `Station 21,,\nChannel,7,\nExported,2021-08-18,\n,,\n${CLEAN}`,
      'a total and a remark': `${CLEAN}Total,12.734,1964.625\nSurveyed by the field team,,\n`,
      'the header twice': `${HEADER}\n${ROWS[0]}\n${HEADER}\n${ROWS[1]}\n${ROWS[2]}`,
      'letter case and words': CLEAN.replace(HEADER, 'CHANNEL , X in metres,cableDelayNs'),
      'other units': 'channel,x [cm],Cable delay / ps\n7,123.4,1250500\n8,-50,714000\n9,1200,125',
      'a row of units': 'channel,x,cable delay\n,mm,us\n7,1234,1.2505\n8,-500,0.714\n9,12000,0.000125',
      'a row of dashes for units': `${HEADER}\n-,-,-\n${BODY}`,
      'full-width characters': CLEAN.replace('7,1.234', '７,１.２３４'),
      'a unit in the title row':
        'Positions in cm\nchannel,x,cable delay\n7,123.4,1250.5\n8,-50,714\n9,1200,0.125',
      'a unit in each cell': `channel,x,cable delay\n7,123.4 cm,1250.5ns\n8,−0.5 m,714 ns\n9,12 m,125 ps`,
      'extra columns': `,${HEADER},note\n0,${ROWS[0]},"two\nlines, quoted"\n1,${ROWS[1]}\n2,${ROWS[2]},a 6" bolt, loose`,
      'labels as floats or guarded text': CLEAN.replace('\n7,', '\n7.0,').replace('\n8,', '\n="8",'),
      '"in" as a word': `Positions (in metres), taken in second season\nchannel,x (in ice),cable delay\n${BODY}`,
      'an Excel workbook': zipped(EXCEL),
      'prefixed elements': zipped(
        Object.fromEntries(Object.entries(EXCEL).map(([name, xml]) => [name, xml.replace(/<\/?/g, '$&x:')])),
      ),
      'openpyxl, among notes and a hidden sheet': workbook('openpyxl.xlsx'),
      'XlsxWriter, with a formula': workbook('xlsxwriter.xlsx'),
      'LibreOffice, as Excel': workbook('libreoffice.xlsx'),
      'LibreOffice, as OpenDocument': workbook('libreoffice.ods'),
      'an OpenDocument workbook': zipped({
        'content.xml': `<table:table>${[HEADER, ...ROWS].map(openRow).join('')}</table:table>`,
      }),
    }),
  )('%s', (_, content) => {
    expect(read(content)).toEqual(EXPECTED);
  });
});

it.each(['merged.xlsx', 'merged.ods'])('gives a merged cell of %s to each of its rows', (name) => {
  expect(read(workbook(name))).toEqual({
    labels: ['7', '7', '8', '8'],
    x: [1, 2, 1, 2],
    delay: [5, 6, 7, 8],
  });
});

describe('a table is refused, with the place, for', () => {
  it.each([
    [
      'a comma that could be either',
      `${HEADER}\n7,1,"1,250"`,
      /line 2, column 3 \(cable_delay_ns\): "1,250" could mean 1.25 or 1250/,
    ],
    ['a point among decimal commas', 'channel;x;cable delay\n7;1,5;1.250', /line 2, column 3.*could mean/],
    ['unquoted decimal commas', `${HEADER}\n7,1,5,714,2`, /line 2, column 4: the row has 5 cells/],
    ['a cell missing between spaces', 'channel x cable_delay\n7 1 2\n8 2', /line 3, column 3/],
    [
      'a unit in only some cells',
      'channel,x,cable delay\n7,5 cm,1\n8,6,1',
      /line 3, column 2.*others are in cm/,
    ],
    ['a word', CLEAN.replace('-0.5', 'about 3'), /line 3, column 2 \(x_m\): "about 3" is not a number/],
    ['a spreadsheet error', CLEAN.replace('-0.5', '#REF!'), /line 3, column 2/],
    ['a row of spreadsheet errors', CLEAN.replace(ROWS[1], '#REF!,#REF!,#REF!'), /line 3, column 1/],
    ['a formula that a script saved as 0', workbook('uncomputed.xlsx'), /line 2, column 3.*without a result/],
    ['a date where a number was', CLEAN.replace('-0.5', '01.05.2024'), /line 3, column 2/],
    ['a missing number', CLEAN.replace('714', 'NaN'), /line 3, column 3/],
    ['a unit that is not known', CLEAN.replace('x_m', 'x (yd)'), /column 2.*"yd" is not known/],
    [
      'two columns of one title',
      'channel,x,x,cable delay\n7,1,2,3',
      /line 1, column 3.*also the title of column 2/,
    ],
    ['a missing column', 'channel,x\n7,1', /line 1: no column is "cable_delay_ns"/],
    ['two filled sheets', zipped({ ...EXCEL, 'xl/worksheets/sheet2.xml': excelRow([1], 1) }), /has 2 sheets/],
    ['too many lines', '1\n'.repeat(2 ** 20 + 1), /more than the 1048576 lines/],
    ['too long a line', `${HEADER}\n${'1,'.repeat(2 ** 20)}`, /a line of more than/],
    [
      'a row repeated without end',
      zipped({
        'content.xml': `<table:table>${openRow('x'.repeat(999)).replace('-row>', '-row table:number-rows-repeated="999999">')}</table:table>`,
      }),
      /larger than the 64 MB/,
    ],
    ['being binary', Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0, 0, 0, 1, 2]), /not a text table/],
  ])('%s', (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

describe('whole numbers', () => {
  const events = (text) => [
    ...new Table(parseSheet(Buffer.from(text), 'a.csv'), { event: { names: ['event'] } })
      .checked()
      .get('event')
      .integers(),
  ];

  it('may have their thousands grouped', () => {
    expect(events('event\n"45,684,620"\n"1,234"')).toEqual([45684620, 1234]);
    expect(events('event;x\n45.684.620;1\n1.234;2')).toEqual([45684620, 1234]);
  });

  it('are refused once a spreadsheet has rounded them', () => {
    expect(() => events('event\n4.56846E+07')).toThrow(/line 2.*lost its last digits/);
  });
});
