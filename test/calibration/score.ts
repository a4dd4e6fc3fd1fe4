import { openGroup } from '@/formats/zarr';

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const centred = (values) => values.map((value) => value - mean(values));

/** What `boresight simulate` injected. */
export async function truthOf(store) {
  const group = await openGroup(store);
  const read = async (name) => [...(await (await group.array(name)).read(null)).data];
  const [positions, delays] = [await read('true_position'), await read('true_delay')];
  return delays.map((delayNs, at) => ({ positionM: positions.slice(3 * at, 3 * at + 3), delayNs }));
}

/** Reported channels against the truth: of those that were fitted, after removing the mean shift. */
export function score(channels, truth) {
  const fitted = [...channels.keys()].filter((at) => (channels[at].status ?? 'fitted') === 'fitted');
  const misses = [0, 1, 2].map((axis) =>
    centred(fitted.map((at) => channels[at].position[axis] - truth[at].positionM[axis])),
  );
  const pulls = misses.flatMap((own, axis) =>
    own.map((miss, k) => Math.abs(miss) / channels[fitted[k]].positionError?.[axis]),
  );
  const delayMisses = centred(fitted.map((at) => channels[at].delay - truth[at].delayNs));
  return {
    fitted: fitted.length,
    rmsMm: 1000 * Math.sqrt(3 * mean(misses.flat().map((miss) => miss ** 2))),
    delayRmsNs: Math.sqrt(mean(delayMisses.map((miss) => miss ** 2))),
    withinSigma: mean(pulls.map((pull) => Number(pull <= 1))),
    worstPull: Math.max(...pulls),
  };
}
