import { useState } from 'react';
import { channelOptions } from '@/api/events/selection-options';
import type { Channel } from '@/api/events/types';
import { Button, Checkbox, Dialog, Muted, OptionsForm, Row, Spacer } from '../ui';
import styles from './events.module.css';
import type { Settings } from './useSettings';

interface ChannelsDialogProps {
  readonly channels: readonly Channel[];
  readonly settings: Settings;
  readonly onClose: () => void;
}

type Choice = Pick<Settings['options'], 'channels' | 'excludeChannels'>;

/** The sets of channels within which pairs form. */
function groupsOf(channels: readonly Channel[]): [name: string, labels: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { subarray, pol, label } of channels) {
    const name = [subarray, pol].filter(Boolean).join(' ') || 'All';
    groups.set(name, [...(groups.get(name) ?? []), label]);
  }
  return [...groups];
}

function usedOf(labels: readonly string[], { channels, excludeChannels = [] }: Choice): string[] {
  // As in the analysis, a name in another letter case counts unless it is itself a label.
  const isAmong = (names: readonly string[], label: string) =>
    names.some((name) =>
      labels.includes(name) ? name === label : name.toLowerCase() === label.toLowerCase(),
    );
  return labels.filter(
    (label) => (!channels || isAmong(channels, label)) && !isAmong(excludeChannels, label),
  );
}

/** Names whichever are fewer: the channels used or those left out. */
function choiceOf(labels: readonly string[], used: string[]): Choice {
  const unused = labels.filter((label) => !used.includes(label));
  if (unused.length === 0) return {};
  return used.length <= unused.length ? { channels: used } : { excludeChannels: unused };
}

/** Which channels are pointed with: ticked, or typed as on the command line. */
export function ChannelsDialog({
  channels,
  settings: { options, setOptions },
  onClose,
}: ChannelsDialogProps) {
  const [choice, setChoice] = useState<Choice>(options);
  const labels = channels.map(({ label }) => label);
  const used = usedOf(labels, choice);
  function tick(changed: readonly string[], isOn: boolean) {
    const next = labels.filter((label) => (changed.includes(label) ? isOn : used.includes(label)));
    setChoice(choiceOf(labels, next));
  }
  function apply() {
    setOptions({ ...options, channels: choice.channels, excludeChannels: choice.excludeChannels });
    onClose();
  }
  const submit = (
    <Button type="submit" variant="primary" disabled={used.length < 2}>
      Use {used.length} of {labels.length}
    </Button>
  );
  return (
    <Dialog title="Choose channels" width={760} onClose={onClose} onSubmit={apply} actions={submit}>
      <OptionsForm
        options={channelOptions}
        only={['channels', 'excludeChannels']}
        values={choice}
        onChange={setChoice}
      />
      <Row>
        <Muted>
          Leave out antennas that are saturated, beside the source, or reached along another path.
        </Muted>
        <Spacer />
        <Button onClick={() => tick(labels, true)}>All</Button>
        <Button onClick={() => tick(labels, false)}>None</Button>
      </Row>
      {groupsOf(channels).map(([name, members]) => (
        <div key={name} className={styles.channels} role="group" aria-label={name}>
          <Checkbox
            label={name}
            value={members.every((label) => used.includes(label))}
            onChange={(isOn) => tick(members, isOn)}
          />
          {members.map((label) => (
            <Checkbox
              key={label}
              label={label}
              value={used.includes(label)}
              onChange={(isOn) => tick([label], isOn)}
            />
          ))}
        </div>
      ))}
    </Dialog>
  );
}
