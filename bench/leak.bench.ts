// Steps through 2,000 different events in Chromium, and weighs the page and the service before and after.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/files';
import { boresightJson } from '../test/support/run';
import { openScreen } from '../test/support/screen';
import { requireAll } from './support/measure';
import { figure, target } from './support/report';

/** Enough for every cache to fill and the compiler to settle. */
const WARM_UP_STEPS = 300;
const STEPS = 2000;

requireAll('chromium', 'linux');

const residentMb = (pid) =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

/** One script for all the steps, since the inspector keeps each script that it is sent. */
function stepFrom(first, steps) {
  return page.evaluate(
    async ([from, to]) => {
      const shown = () => Number(document.querySelector('[aria-label=Event]').textContent);
      for (let event = from + 1; event <= to; event++) {
        document.body.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', bubbles: true }));
        while (shown() !== event) await new Promise(requestAnimationFrame);
      }
    },
    [first, first + steps],
  );
}

async function weigh() {
  const devTools = await page.context().newCDPSession(page);
  // Canvases and buffers are freed only by the collections after the one that drops their wrappers.
  for (let pass = 0; pass < 3; pass++) await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await devTools.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await devTools.send('Memory.getDOMCounters');
  const browser = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  return {
    heapMb: (usedSize + embedderHeapUsedSize + backingStorageSize) / 2 ** 20,
    scriptMb: usedSize / 2 ** 20,
    buffersMb: backingStorageSize / 2 ** 20,
    nodes,
    listeners: jsEventListeners,
    pageMb: Math.max(...renderers.map(({ id }) => residentMb(id))),
    serviceMb: residentMb(server.pid),
  };
}

const store = join(scratchFolder(), 'run.zarr');
await boresightJson(
  'simulate',
  '--out',
  store,
  '--events',
  WARM_UP_STEPS + STEPS + 10,
  '--pol',
  'V',
  '--samples',
  256,
);
const { page, server, close } = await openScreen([store]);
try {
  await page.getByLabel('Event', { exact: true }).waitFor();
  await stepFrom(1, WARM_UP_STEPS);
  const before = await weigh();
  await stepFrom(1 + WARM_UP_STEPS, STEPS);
  const after = await weigh();
  const growth = (name) => after[name] - before[name];
  figure("The page's heap and buffers, warm", before.heapMb, 'MB');
  figure("The page's resident memory, warm", before.pageMb, 'MB');
  figure("The service's resident memory, warm", before.serviceMb, 'MB');
  // Keeping only each event's map would add 500 MB.
  target("Growth of the page's heap and buffers", growth('heapMb'), { atMost: 10, unit: 'MB' });
  figure('  of which script objects', growth('scriptMb'), 'MB');
  figure('  of which buffers', growth('buffersMb'), 'MB');
  target("Growth of the page's nodes", growth('nodes'), { atMost: 200 });
  target("Growth of the page's listeners", growth('listeners'), { atMost: 100 });
  target("Growth of the page's resident memory", growth('pageMb'), { atMost: 100, unit: 'MB' });
  target("Growth of the service's resident memory", growth('serviceMb'), { atMost: 100, unit: 'MB' });
} finally {
  await close();
}
