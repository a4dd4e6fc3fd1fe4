// The time from an arrow key until the next PUEO-sized event is painted in every panel, in Chromium through `serve`.
import { join } from 'node:path';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { settled, withScreen } from '../test/support/screen';
import { median, requireAll } from './support/measure';
import { figure, target } from './support/report';

const WARM_UP = 6;
const STEPS = 30;
const GLANCE_MS = 400;

/** Runs in the page. Every panel is drawn in the same commit as the event's number, before the next paint. */
function timeKey(key) {
  return new Promise((done) => {
    const shown = document.querySelector('output[aria-label=Event]');
    const startedMs = performance.now();
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => done(performance.now() - startedMs)));
    });
    observer.observe(shown, { characterData: true, childList: true, subtree: true });
    document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  });
}

async function medianStep(page, steps, pauseMs) {
  const times = [];
  for (let step = 0; step < steps; step++) {
    await page.waitForTimeout(pauseMs);
    times.push(await page.evaluate(timeKey, 'ArrowRight'));
  }
  return median(times);
}

requireAll('chromium');
const store = join(scratchFolder(), 'run.zarr');
await boresightJson('simulate', '--events', WARM_UP + 3 * STEPS + 2, '--attitude', '--out', store);

await withScreen([store], async (page) => {
  await page.getByRole('status', { name: 'Direction' }).waitFor();
  await medianStep(page, WARM_UP, GLANCE_MS);
  const wanted = { atMost: 150, unit: 'ms' };
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  target(
    'Step after a glance, 192 channels, H and V pointed',
    await medianStep(page, STEPS, GLANCE_MS),
    wanted,
  );
  const { metrics } = await devtools.send('Performance.getMetrics');
  figure(
    "CPU time of the page's thread per step",
    (1000 * metrics.find(({ name }) => name === 'TaskDuration').value) / STEPS,
    'ms',
  );
  figure('Step without a pause, H and V pointed', await medianStep(page, STEPS, 0), 'ms');
  await page.keyboard.press('v');
  await settled(page);
  figure('Step without a pause, V pointed', await medianStep(page, STEPS, 0), 'ms');
});
