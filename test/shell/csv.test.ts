import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { columnsToCsv, csvComment, csvLine, toCsv, unguardCell } from '@/api/csv';

const cellsOf = (line) => Papa.parse(line.slice(0, -1), { delimiter: ',', newline: '\n' }).data[0];
const awkwardText = fc.string({ unit: fc.constantFrom(...`=+-@'",;# \t\r\na1`) });

it('writes numbers exactly, and nothing where there is no value', () => {
  expect(csvLine([-1.5e-9, 2n ** 63n, NaN, null, undefined, true])).toBe(
    '-1.5e-9,9223372036854775808,,,,true\n',
  );
});

it.each(['=1+1', '+A1', '-A1', '@SUM(A1)', '  =1+1', '\t=1'])('keeps %j from being a formula', (text) => {
  expect(cellsOf(csvLine([text, 0]))[0]).toBe(`'${text.replace('\t', "\t'")}`);
});

it('guards what follows a semicolon, where a continental spreadsheet starts a cell', () => {
  expect(csvLine([0, 'a;=1+1; b;-2'])).toBe(`0,"a;'=1+1; b;-2"\n`);
});

it('leaves a label that is a plain number alone', () => {
  expect(csvLine(['-3', '+0.5'])).toBe('-3,+0.5\n');
});

it('gives any text back through another parser', () => {
  const survives = (text) => void expect(unguardCell(cellsOf(csvLine([text, 0]))[0])).toBe(text);
  fc.assert(fc.property(awkwardText, survives), { numRuns: 500 });
});

it('keeps a comment on one line, with no cell of it a formula', () => {
  expect(csvComment('run,=1+1;"@x"\n=2')).toBe("# run,'=1+1;''@x' =2\n");
});

it('writes columns as it writes rows', () => {
  const rows = [
    [1, 'a'],
    [2, undefined],
  ];
  expect(columnsToCsv({ n: Int8Array.of(1, 2), name: ['a'] }, ['note'])).toBe(
    toCsv(['n', 'name'], rows, ['note']),
  );
  expect(toCsv(['n', 'name'], rows, ['note'])).toBe('# note\nn,name\n1,a\n2,\n');
});
