// Raw packets of PUEO's size, with noise for samples, through the built command line.
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Zstd from 'numcodecs/zstd';
import { pueoChannels } from '@/science/geometry/pueo';
import { eventPacket, HORN_CHANNELS } from '../test/import/packet-writer';
import { scratchFolder } from '../test/support/files';
import { measureCommand } from './support/measure';
import { figure, target } from './support/report';

const [BLOCK, SHORT, LONG] = [10, 400, 1600];

let state = 1;
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const noise = () => Int16Array.from({ length: 1024 }, () => 60 * (uniform() + uniform() + uniform() - 1.5));
const block = Buffer.concat(
  Array.from({ length: BLOCK }, (_, event) =>
    eventPacket({ event, waveforms: Array.from({ length: 224 }, noise) }),
  ),
);

const folder = scratchFolder();
const map = join(folder, 'map.csv');
writeFileSync(
  map,
  ['channel,label', ...pueoChannels().map(({ label }, at) => `${HORN_CHANNELS[at]},${label}`)].join('\n'),
);

async function measure(packed, events) {
  const [path, out] = [join(folder, 'run.wfs'), join(folder, 'run.zarr')];
  for (let written = 0; written < events; written += BLOCK) appendFileSync(path, packed);
  const measured = await measureCommand(
    'import',
    path,
    '--geometry',
    'pueo',
    '--channel-map',
    map,
    '--out',
    out,
  );
  for (const made of [path, out]) rmSync(made, { recursive: true });
  if (measured.json.events !== events)
    throw new Error(`${measured.json.events} of ${events} events were imported.`);
  return measured;
}

const packings = {
  plain: block,
  gzip: gzipSync(block),
  zstd: await Zstd.fromConfig({ id: 'zstd', level: 3 }).encode(block),
};
for (const [name, packed] of Object.entries(packings)) {
  const [short, long] = [await measure(packed, SHORT), await measure(packed, LONG)];
  target(`${name}, start-up included`, LONG / long.cpuSeconds, {
    atLeast: 100,
    unit: 'events per CPU second',
  });
  figure(`${name}, peak memory for ${LONG} events`, long.peakMegabytes, 'MB');
  target(
    `${name}, memory for ${LONG} events over that for ${SHORT}`,
    long.peakMegabytes / short.peakMegabytes,
    { atMost: 1.2 },
  );
}
