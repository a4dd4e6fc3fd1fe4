import type { Positions } from '@/api/locit/types';
import { Badge, Stat } from '../ui';
import { methodText } from './settings';

export function RunFacts({ positions }: { readonly positions: Positions }) {
  const { telescope, referenceAntenna, solutions, options } = positions;
  const doubtful = solutions.filter(({ fit }) => fit?.doubtful).length;
  const warned = solutions.filter(({ fit }) => fit?.warning && !fit.doubtful).length;
  // The reference's correction is zero by definition.
  const sought = solutions.filter(({ antenna }) => !antenna.reference);
  return (
    <>
      <Stat label="Telescope">{telescope || 'unknown'}</Stat>
      <Stat label="Reference">{referenceAntenna}</Stat>
      <Stat label="Solved">
        {sought.filter(({ fit }) => fit).length} of {sought.length}
      </Stat>
      <Badge tone={options.compat ? 'warning' : 'info'}>{methodText(options)}</Badge>
      {doubtful > 0 && <Badge tone="danger">{doubtful} in doubt</Badge>}
      {warned > 0 && <Badge tone="warning">{warned} with a warning</Badge>}
    </>
  );
}
