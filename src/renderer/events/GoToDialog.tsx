import { useState } from 'react';
import { eventIdValue } from '@/api/events/selection-options';
import { type Problem, toProblem } from '@/api/problem';
import { call } from '../client';
import { Button, Dialog, Field, ProblemNotice, TextInput } from '../ui';

interface GoToDialogProps {
  readonly path: string;
  readonly onFound: (index: number) => void;
  readonly onClose: () => void;
}

export function GoToDialog({ path, onFound, onClose }: GoToDialogProps) {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<Problem>();

  function find() {
    const event = eventIdValue.schema.safeParse(eventIdValue.read(text)).data;
    if (!event) {
      setProblem({ kind: 'usage', message: 'Give an event number, or a run and one as 476/7.' });
      return;
    }
    call('events.find', { path, event }).then(
      (index) => {
        onFound(index);
        onClose();
      },
      (error: unknown) => setProblem(toProblem(error)),
    );
  }

  const go = (
    <Button type="submit" variant="primary">
      Go
    </Button>
  );
  return (
    <Dialog title="Go to event" width={360} onClose={onClose} onSubmit={find} actions={go}>
      <Field label="Event number">
        <TextInput value={text} onChange={setText} placeholder="ID or RUN/ID" />
      </Field>
      <ProblemNotice problem={problem} />
    </Dialog>
  );
}
