import { expect, it } from 'vitest';
import { paceMeter } from '@/api/pace';

const at = (done, stage = 'Scanning') => ({ done, total: 1000, unit: 'events', stage });

it('leaves start-up and resumed work out of the rate, and times each stage afresh', () => {
  const pace = paceMeter();
  expect([pace(at(400), 0), pace(at(410), 3000), pace(at(420), 3001)]).toEqual([{}, {}, {}]);
  expect(pace(at(610), 5000)).toEqual({ rate: 100, secondsLeft: 3.9 });
  expect([pace(at(0, 'Fitting'), 6000), pace(at(1, 'Fitting'), 8000)]).toEqual([{}, {}]);
  expect(pace({ ...at(5, 'Fitting'), total: null }, 10_000)).toEqual({ rate: 2 });
});
