export type Quantity = 'length' | 'time' | 'angle' | 'voltage' | 'frequency';

/** Each unit's quantity, its size in metres, nanoseconds, degrees, millivolts or megahertz, and its spellings. */
const UNITS = {
  m: ['length', 1, 'metre metres meter meters'],
  cm: ['length', 0.01, 'centimetre centimetres centimeter centimeters'],
  mm: ['length', 0.001, 'millimetre millimetres millimeter millimeters'],
  km: ['length', 1000, 'kilometre kilometres kilometer kilometers'],
  in: ['length', 0.0254, 'inch inches " ″'],
  ft: ['length', 0.3048, 'foot feet'],
  s: ['time', 1e9, 'sec secs second seconds'],
  ms: ['time', 1e6, 'msec millisecond milliseconds'],
  us: ['time', 1e3, 'µs μs usec microsecond microseconds'],
  ns: ['time', 1, 'nsec nanosec nanosecond nanoseconds'],
  ps: ['time', 1e-3, 'psec picosecond picoseconds'],
  deg: ['angle', 1, '° º degs degree degrees'],
  rad: ['angle', 180 / Math.PI, 'rads radian radians'],
  mrad: ['angle', 0.18 / Math.PI, 'milliradian milliradians'],
  V: ['voltage', 1000, 'volt volts'],
  mV: ['voltage', 1, 'millivolt millivolts'],
  uV: ['voltage', 0.001, 'µv μv microvolt microvolts'],
  Hz: ['frequency', 1e-6, 'hertz'],
  kHz: ['frequency', 1e-3, 'kilohertz'],
  MHz: ['frequency', 1, 'megahertz'],
  GHz: ['frequency', 1000, 'gigahertz'],
} as const satisfies Record<string, readonly [Quantity, number, string]>;

export type Unit = keyof typeof UNITS;

const ALL_UNITS = Object.keys(UNITS) as Unit[];
const BY_SPELLING = new Map(
  ALL_UNITS.flatMap((unit) =>
    [unit.toLowerCase(), ...UNITS[unit][2].split(' ')].map((spelling) => [spelling, unit] as const),
  ),
);

export function unitNamed(text: string): Unit | undefined {
  return BY_SPELLING.get(text.trim().toLowerCase().replace(/\.$/, ''));
}

export function measuresSame(a: Unit, b: Unit): boolean {
  return UNITS[a][0] === UNITS[b][0];
}

/** The units that measure what this one does, itself included. */
export function unitsLike(unit: Unit): Unit[] {
  return ALL_UNITS.filter((other) => measuresSame(unit, other));
}

export function convert(value: number, from: Unit, to: Unit): number {
  return from === to ? value : (value * UNITS[from][1]) / UNITS[to][1];
}
