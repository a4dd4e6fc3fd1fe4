import type { DatasetKind } from '../kind';
import { beamFolder, HOLOG_INPUT_FILE, POINT_INPUT_FILE } from './layout';

const distinct = <T>(items: readonly T[]) => [...new Set(items)];

export const holographyKinds: readonly DatasetKind[] = [
  {
    name: 'point',
    recognises: ({ entries }) => entries.has(POINT_INPUT_FILE),
    async describe({ location }) {
      const { openPointStore } = await import('./read-point');
      const { writtenBy, options, mappingStateIds, tracks } = await openPointStore(location);
      return {
        writtenBy,
        antennas: tracks.map(({ name }) => name),
        mappingAntennas: tracks.filter(({ mappingScans }) => mappingScans.length > 0).map(({ name }) => name),
        mappingScans: distinct(tracks.flatMap(({ mappingScans }) => mappingScans)).sort((a, b) => a - b),
        mappingStateIds,
        samples: tracks.reduce((sum, { samples }) => sum + samples, 0),
        options,
      };
    },
  },
  {
    name: 'holog',
    recognises: ({ entries }) => entries.has(HOLOG_INPUT_FILE) || entries.has('.holog_json'),
    async describe({ location }) {
      const { openHologStore } = await import('./read-holog');
      const { writtenBy, options, telescope, beams, warnings } = await openHologStore(location);
      return {
        writtenBy,
        telescope,
        ddis: distinct(beams.map(({ ddi }) => ddi)),
        maps: distinct(beams.map(({ map }) => map)),
        antennas: distinct(beams.map(({ antenna }) => antenna)),
        references: distinct(beams.flatMap(({ references }) => references)).sort(),
        pols: distinct(beams.flatMap(({ pols }) => pols)),
        beams: beams.map(beamFolder),
        samples: beams.reduce((sum, { samples }) => sum + samples, 0),
        warnings: warnings.length > 0 ? warnings : null,
        options,
      };
    },
  },
];
