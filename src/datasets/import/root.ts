import { ProblemError } from '@/api/problem';
import { RootFile } from '@/formats/root/file';
import type { Part } from './find';
import { openPueoRun } from './pueo/run';
import { openSimpleRoot } from './pueo/simple-root';
import { openSimulator } from './pueo/simulator';
import type { Recording, Surroundings } from './recording';
import { openRnog, RNOG_TREES } from './rnog';

/** Tells the layouts apart by their branches: two of them use one name for their tree. */
export async function openRoot(part: Part, around: Surroundings): Promise<Recording | null> {
  const runFiles = part.kind === 'pueo-run' ? part.files : undefined;
  if (runFiles && !runFiles.event && !runFiles.simulator) return null;
  const file = around.own(await RootFile.open(part.path));
  const tree = await file.tree('eventTree', 'passTree', ...RNOG_TREES, ...file.treeNames);
  if (tree ? tree.entries === 0 : runFiles && file.treeNames.length === 0) return null;
  const events = tree && { path: part.path, tree };
  if (events?.tree.has('radiant_data'))
    return openRnog(file, events, 'headers' in part ? part.headers : undefined, around);
  if (events?.tree.has('wfs') && events.tree.has('channel_id')) return openSimpleRoot(events, around);
  if (events?.tree.has('runNumber') && (events.tree.has('data') || events.tree.has('volts')))
    return openPueoRun(events, runFiles ?? {}, around);
  if (events?.tree.has('detectorEvents')) return openSimulator(events, around);
  throw new ProblemError(
    'unsupported',
    `${part.path} has no TTree of PUEO's or RNO-G's waveforms at its top (it has ${file.contents}). ` +
      'Export other waveforms as NumPy arrays or text columns.',
  );
}
