import { polarisationsOf } from '@/science/geometry/pairs';
import type { DatasetKind } from '../kind';
import { REQUIRED_ARRAYS } from './format';
import { openEvents } from './open';

const events: DatasetKind = {
  name: 'events',

  async recognises({ node }) {
    if (node?.kind !== 'group') return false;
    if (node.attributes.boresight_kind !== undefined) return node.attributes.boresight_kind === 'events';
    // Broken metadata in one of them is for opening to report.
    const found = await Promise.all(REQUIRED_ARRAYS.map((name) => node.get(name).then(Boolean, () => true)));
    return found.every(Boolean);
  },

  async describe({ location }) {
    const dataset = await openEvents(location);
    const { channels, sampling, refractiveIndex } = dataset.instrument;
    const { event, run, sourcePhiDeg, sourcePositionM, headingDeg } = await dataset.headers();
    const isKnown = (index: number) =>
      [sourcePhiDeg?.[index], sourcePositionM?.[3 * index]].some(Number.isFinite);
    return {
      events: dataset.eventCount,
      firstEvent: event[0] ?? null,
      lastEvent: event.at(-1) ?? null,
      runs: run && [...new Set(run)].filter(Number.isFinite),
      channels: channels.length,
      polarisations: polarisationsOf(channels).filter((pol) => pol !== null),
      samples: sampling.count,
      sampleStepNs: sampling.stepNs,
      unit: dataset.unit,
      refractiveIndex,
      geometry: dataset.attributes.geometry ?? null,
      knownSources: event.reduce((count, _, index) => count + Number(isKnown(index)), 0),
      attitude: headingDeg !== null,
    };
  },
};

export const eventsKinds = [events];
