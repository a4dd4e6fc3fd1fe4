// CF's calendars. A day is counted from 1970-01-01 of its own calendar; leap seconds are not counted.

export type CivilDate = readonly [year: number, month: number, day: number];

export interface Calendar {
  readonly name: string;
  /** Whether its days are the Earth's, so that its times are instants in UTC. */
  readonly isReal: boolean;
  dayOf(date: CivilDate): number;
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** `leapsUpTo(year)` counts the leap days from year 1 to the end of a year. */
function counted(leapsUpTo: (year: number) => number, shiftDays = 0): Calendar['dayOf'] {
  return ([year, month, day]) => {
    const leaps = leapsUpTo(month > 2 ? year : year - 1) - leapsUpTo(1969);
    return 365 * (year - 1970) + leaps + DAYS_BEFORE_MONTH[month - 1]! + day - 1 + shiftDays;
  };
}

const gregorian = counted((year) => Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400));
/** In 1970 the Julian calendar ran 13 days behind. */
const julian = counted((year) => Math.floor(year / 4), 13);
const REFORM_DAY = gregorian([1582, 10, 15]);

export const PROLEPTIC: Calendar = { name: 'proleptic_gregorian', isReal: true, dayOf: gregorian };

const CALENDARS: readonly Calendar[] = [
  PROLEPTIC,
  {
    name: 'standard',
    isReal: true,
    dayOf: (date) => (gregorian(date) >= REFORM_DAY ? gregorian : julian)(date),
  },
  { name: 'julian', isReal: true, dayOf: julian },
  { name: 'noleap', isReal: false, dayOf: counted(() => 0) },
  { name: 'all_leap', isReal: false, dayOf: counted((year) => year) },
  {
    name: '360_day',
    isReal: false,
    dayOf: ([year, month, day]) => 360 * (year - 1970) + 30 * (month - 1) + day - 1,
  },
];

const ALIASES = new Map([
  ['gregorian', 'standard'],
  ['365_day', 'noleap'],
  ['366_day', 'all_leap'],
]);

export function findCalendar(name: string): Calendar | undefined {
  const plain = name.trim().toLowerCase();
  return CALENDARS.find((calendar) => calendar.name === (ALIASES.get(plain) ?? plain));
}

export function dateOf(calendar: Calendar, day: number): CivilDate {
  const daysPerYear = (calendar.dayOf([2400, 1, 1]) - calendar.dayOf([2000, 1, 1])) / 400;
  let year = 1970 + Math.floor(day / daysPerYear);
  while (calendar.dayOf([year, 1, 1]) > day) year--;
  while (calendar.dayOf([year + 1, 1, 1]) <= day) year++;
  let month = 12;
  while (calendar.dayOf([year, month, 1]) > day) month--;
  const counted = day - calendar.dayOf([year, month, 1]) + 1;
  // The standard calendar skips ten days of October 1582.
  return [
    year,
    month,
    calendar.dayOf([year, month, counted]) === day && !isSkipped(calendar, [year, month, counted])
      ? counted
      : counted + 10,
  ];
}

function isSkipped({ name }: Calendar, [year, month, day]: CivilDate): boolean {
  return name === 'standard' && year === 1582 && month === 10 && day > 4 && day < 15;
}
