import { eventIdValue, formatEventId } from '@/api/events/selection-options';
import { option } from '@/api/options';
import { ProblemError } from '@/api/problem';
import { NONE } from '@/api/scan/query';
import { type Verdict, VERDICTS } from '@/api/scan/verdicts';
import { value } from '@/api/values';
import { z } from 'zod';
import { defineCommand } from '../../command';
import { formatTable } from '../../output';

function tableOf(verdicts: readonly Verdict[]): string {
  if (verdicts.length === 0) return 'There are no verdicts.';
  return formatTable(verdicts, [
    { title: 'Event', cell: formatEventId },
    { title: 'Verdict', cell: ({ verdict }) => verdict ?? '-', align: 'left' },
    { title: 'Note', cell: ({ note }) => note.replace(/\s+/g, ' '), align: 'left' },
  ]);
}

export const command = defineCommand({
  name: 'verdict',
  usage: '<events>',
  summary: 'List the verdicts and notes on a run, or set those of one event.',
  options: {
    event: option(eventIdValue, { help: 'The event to show or to judge.', otherwise: 'list them all' }),
    set: option(value.choice([...VERDICTS.map(({ verdict }) => verdict), NONE]), {
      help: 'Give this verdict.',
    }),
    note: option({ ...value.text(), schema: z.string() }, { help: 'Keep this note; "" removes it.' }),
  },
  async run({ args, options: { event, set, note }, call, print }) {
    const path = args[0]!;
    const id = event && (await call('scan.identify', { path, id: event }));
    if (set !== undefined || note !== undefined) {
      if (!id) throw new ProblemError('usage', 'Name the event to judge with --event.');
      await call('scan.judge', { path, ...id, verdict: set === NONE ? null : set, note });
    }
    const { file, verdicts: all } = await call('scan.verdicts', { path });
    const verdicts = id ? all.filter((given) => given.run === id.run && given.event === id.event) : all;
    print({ file, verdicts }, () => tableOf(verdicts));
  },
});
