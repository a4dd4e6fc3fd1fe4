import type { GeometryRole } from '@/api/import/geometry';
import { ProblemError } from '@/api/problem';
import { type Assignment, type Column, type Unit, unitsLike } from '@/formats/table';
import { isNumeral } from '@/formats/table/numerals';
import { currentAssignments, type GeometryTable, isQrh } from './columns';
import { polNamed } from './labels';

type Choice = Assignment<GeometryRole> | null;
type Warn = (message: string) => void;

const QRH_ORDER = [null, null, 'x', 'y', 'z', 'elevation', 'azimuth'] as const;
const FULL_TURN_RAD = 2 * Math.PI + 1e-3;
const REMEDY = 'Add a header, or name the columns with --geometry-columns.';

const spanOf = (values: Float64Array) =>
  values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);

/** Completes what the titles say from the order and the values of the columns. Every guess is told. */
export function guessColumns(table: GeometryTable, warn: Warn): GeometryTable {
  const choices: Choice[] = currentAssignments(table);
  if (isQrh(table) && table.width >= QRH_ORDER.length) return table.assigned(asQrh(table, choices, warn));
  if (!table.layout.header) return table.assigned(byOrder(table.checked(), warn));
  for (const { index, title, statedUnit } of choices.flatMap((choice) =>
    choice ? table.get(choice.key) : [],
  )) {
    if (statedUnit && !title.unit)
      warn(`${table.name}: column ${index + 1} was read in ${statedUnit}, as the text above the table says.`);
  }
  if (namesRows(table)) {
    choices[0] = { key: 'antenna' };
    warn(`${table.name} has no column "channel" or "antenna", so its first column was taken for the names.`);
  }
  const height = table.find('z') ? undefined : heightColumn(table);
  if (height) {
    choices[height.index] = { key: 'z', unit: height.title.unit };
    warn(`${table.name} has no column "z", so "${height.title.text}" was taken for it.`);
  }
  const isCylindrical = table.find('rho') && !table.find('x');
  const azimuth = table.find('azimuth');
  if (isCylindrical && azimuth && !table.find('phi') && azimuth.title.name.startsWith('az')) {
    choices[azimuth.index] = { key: 'phi', unit: azimuth.statedUnit };
  }
  return table.assigned(withRadians(table.assigned(choices), warn));
}

/** Surveyors give easting, northing and elevation, which is then no angle. */
function heightColumn(table: GeometryTable): Column | undefined {
  const index = table.layout.titles.findIndex(
    ({ name, unit }) => /^(elev(ation)?|alt(itude)?)$/.test(name) && (!unit || unitsLike('m').includes(unit)),
  );
  return index >= 0 && table.find('x') && !table.find('azimuth') ? table.at(index) : undefined;
}

/** Whether a first column of another title, such as "#" or "Element", is all that tells the rows apart. */
function namesRows(table: GeometryTable): boolean {
  if (table.find('channel') ?? table.find('antenna') ?? table.keyAt(0)) return false;
  const texts = table.at(0).texts();
  return !hasRepeats(texts) && texts.every((text) => /^\d+$/.test(text) || (text !== '' && !isNumeral(text)));
}

/** The wording of qrh.dat's header is not known, so its columns go by position unless they are named. */
function asQrh(table: GeometryTable, named: Choice[], warn: Warn): Choice[] {
  const needed = QRH_ORDER.filter((key) => key !== null);
  if (needed.every((key) => table.find(key))) return named;
  warn(`${table.name}: columns 3 to 7 were read as x, y, z, boresight elevation and boresight azimuth.`);
  return QRH_ORDER.map((key) => key && { key });
}

/** An angle without a unit that goes round the circle within 2π is in radians. */
function withRadians(table: GeometryTable, warn: Warn): Choice[] {
  const choices: Choice[] = currentAssignments(table);
  for (const key of ['phi', 'azimuth'] as const) {
    const column = table.find(key);
    if (!column || column.statedUnit) continue;
    const values = column.numbers({ optional: true }).filter(Number.isFinite);
    if (spanOf(values) < 3 || values.some((angle) => Math.abs(angle) > FULL_TURN_RAD)) continue;
    const elevation = key === 'azimuth' ? table.find('elevation') : undefined;
    const isSmall = elevation?.numbers({ optional: true }).every((angle) => !(Math.abs(angle) > 1.571));
    choices[column.index] = { key, unit: 'rad' };
    if (elevation && isSmall && !elevation.statedUnit)
      choices[elevation.index] = { key: 'elevation', unit: 'rad' };
    warn(
      `${table.name}: "${column.title.text}" names no unit and stays within 2π, so it was read as radians.`,
    );
  }
  return choices;
}

/** Without a header: an optional label, three coordinates and an optional polarisation, and no more. */
function byOrder(table: GeometryTable, warn: Warn): Choice[] {
  const columns = table.layout.titles.map((_, index) => table.at(index));
  const choices = columns.map((column): Choice => {
    const isPol = column.texts().every((text) => !isNumeral(text) && /^[HV]$/.test(polNamed(text)));
    return isPol ? { key: 'pol' } : null;
  });
  let numeric = columns.filter((column) => isNumeral(column.texts()[0]!)).map(({ index }) => index);
  const isCounted = (index: number) =>
    table
      .at(index)
      .labels()
      .every((label) => /^\d+$/.test(label));
  if (!choices[0] && (numeric[0] !== 0 || (numeric.length > 3 && isCounted(0)))) {
    choices[0] = { key: choices.some(Boolean) && hasRepeats(columns[0]!.texts()) ? 'antenna' : 'channel' };
    numeric = numeric.filter((index) => index > 0);
  }
  if (numeric.length !== 3) {
    const at = `line ${table.rows[0]!.line}, column ${(numeric[3] ?? table.width - 1) + 1}`;
    const cause = `there is no header, and ${numeric.length} columns of numbers where 3 coordinates are needed`;
    throw new ProblemError('invalid', `${table.name}, ${at}: ${cause}. ${REMEDY}`);
  }
  const angleUnit = cylindricalUnit(table, numeric[0]!, numeric[1]!);
  choices[numeric[0]!] = { key: angleUnit ? 'rho' : 'x' };
  choices[numeric[1]!] = { key: angleUnit ? 'phi' : 'y', unit: angleUnit };
  choices[numeric[2]!] = { key: 'z' };
  const order = choices.map((choice) => (choice ? [choice.key, choice.unit].filter(Boolean).join(':') : '-'));
  warn(
    `${table.name} has no header, so its columns were read as ${order.join(',')}. If that is wrong, use --geometry-columns.`,
  );
  return choices;
}

const hasRepeats = (texts: readonly string[]) => new Set(texts).size < texts.length;

/** The unit of the second coordinate if it is an angle round a ring; undefined if it is y. */
function cylindricalUnit(table: GeometryTable, first: number, second: number): Unit | undefined {
  const [radii, angles] = [table.at(first).numbers(), table.at(second).numbers()];
  const within = (limit: number) => angles.every((angle) => angle >= -limit / 2 && angle <= limit);
  const span = spanOf(angles);
  if (radii.some((radius) => radius <= 0) || !within(360) || span < 3) return undefined;
  const turn = within(FULL_TURN_RAD) ? 2 * Math.PI : 360;
  if (span < turn / 2 - 1e-3 || span > turn) return undefined;
  // On a ring, the widest gap between neighbours is about the one that closes the circle.
  const sorted = angles.slice().sort();
  const widestGap = sorted.reduce((most, angle, at) => Math.max(most, angle - (sorted[at - 1] ?? angle)), 0);
  if (Math.abs(turn - span - widestGap) < 0.03 * widestGap) return turn === 360 ? 'deg' : 'rad';
  throw table.at(second).problem(0, `without a header this could be y, or the angle phi. ${REMEDY}`);
}
