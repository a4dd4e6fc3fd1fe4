const show = (number) => String(Number(number.toPrecision(3)));

/** Prints a measurement that has no target. */
export function figure(name, measured, unit = '') {
  console.log(`       ${name}: ${show(measured)} ${unit}`.trimEnd());
}

/** Prints a measurement beside its target. A miss makes the benchmark exit with 1. */
export function target(name, measured, { atLeast = -Infinity, atMost = Infinity, unit = '' }) {
  const met = measured >= atLeast && measured <= atMost;
  const bounds = [
    Number.isFinite(atLeast) && `at least ${show(atLeast)}`,
    Number.isFinite(atMost) && `at most ${show(atMost)}`,
  ];
  const value = `${show(measured)} ${unit}`.trimEnd();
  console.log(`${met ? 'met   ' : 'MISSED'} ${name}: ${value} (${bounds.filter(Boolean).join(', ')})`);
  if (!met) process.exitCode = 1;
}
